name: Long runs

on:
  schedule:
    - cron: '17 2 * * 0'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  campaigns:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          - { campaign: random, count: 500 }
          - { campaign: measured, count: 500 }
          - { campaign: stability, count: 1000 }
          - { campaign: scenarios, count: 500 }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: >-
          dotnet run -c Release --project harness/Hosidf.Cli --
          verify --${{ matrix.campaign }} ${{ matrix.count }} --out ${{ matrix.campaign }}.json
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: ${{ matrix.campaign }}
          path: ${{ matrix.campaign }}.json

  mutants:
    runs-on: ubuntu-latest
    timeout-minutes: 300
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: dotnet build -c Release harness/Hosidf.Cli
      - run: python3 tests/mutation/mutate.py --seed 1 --count 100
