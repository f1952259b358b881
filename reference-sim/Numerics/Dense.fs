/// Small dense vectors and matrices. A matrix is an array of rows.
module internal Hosidf.ReferenceSim.Dense

open System
open System.Numerics
open System.Runtime.CompilerServices

let zeros (length: int) : float[] = Array.zeroCreate<float> length

let basis (length: int) (index: int) : float[] =
    let vector = zeros length
    vector[index] <- 1.0
    vector

let identity (size: int) : float[][] = Array.init size (basis size)

/// target += factor * source. Each entry is rounded on its own, so the result does not depend on the SIMD width.
[<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
let addScaled (factor: float) (source: float[]) (target: float[]) : unit =
    let width = Vector<float>.Count
    let factors = Vector<float> factor
    let mutable i = 0

    while i + width <= source.Length do
        (Vector<float>(target, i) + factors * Vector<float>(source, i)).CopyTo(target, i)
        i <- i + width

    while i < source.Length do
        target[i] <- target[i] + factor * source[i]
        i <- i + 1

let scaled (factor: float) (vector: float[]) : float[] =
    let result = zeros vector.Length
    addScaled factor vector result
    result

/// left + factor * right
let plusScaled (left: float[]) (factor: float) (right: float[]) : float[] =
    let result = zeros left.Length
    Array.Copy(left, result, left.Length)
    addScaled factor right result
    result

[<MethodImpl(MethodImplOptions.AggressiveOptimization
             ||| MethodImplOptions.AggressiveInlining)>]
let dot (left: float[]) (right: float[]) : float =
    let mutable sum = 0.0

    for i in 0 .. left.Length - 1 do
        sum <- sum + left[i] * right[i]

    sum

let complexDot (row: float[]) (phasors: Complex[]) : Complex =
    let mutable sum = Complex.Zero

    for i in 0 .. row.Length - 1 do
        sum <- sum + row[i] * phasors[i]

    sum

/// The sum of the terms' magnitudes: the scale of the rounding error in `dot`.
let absoluteDot (left: float[]) (right: float[]) : float =
    let mutable sum = 0.0

    for i in 0 .. left.Length - 1 do
        sum <- sum + abs (left[i] * right[i])

    sum

/// The largest magnitude, or NaN if there is one.
let largest (vector: float[]) : float =
    let mutable result = 0.0

    for entry in vector do
        result <- Math.Max(result, abs entry)

    result

/// The norm that `largest` induces.
let norm (matrix: float[][]) : float =
    matrix |> Array.map (Array.sumBy abs) |> largest

/// matrix * vector
let apply (matrix: float[][]) (vector: float[]) : float[] =
    let result = zeros matrix.Length

    for i in 0 .. matrix.Length - 1 do
        result[i] <- dot matrix[i] vector

    result

/// target += row * matrix
let addProduct (row: float[]) (matrix: float[][]) (target: float[]) : unit =
    for i in 0 .. row.Length - 1 do
        if row[i] <> 0.0 then
            addScaled row[i] matrix[i] target

/// row * matrix
let combine (row: float[]) (matrix: float[][]) : float[] =
    let result = zeros matrix[0].Length
    addProduct row matrix result
    result

/// left + factor * right
let addMatrices (left: float[][]) (factor: float) (right: float[][]) : float[][] =
    Array.map2 (fun row other -> plusScaled row factor other) left right

let multiply (left: float[][]) (right: float[][]) : float[][] =
    left |> Array.map (fun row -> combine row right)

let nearestPowerOfTwo (value: float) : float =
    Math.ScaleB(1.0, int (Math.Round(Math.Log2 value)))

/// Powers of two d for which A[i][j] d[j] / d[i] has rows and columns of like size (Osborne's iteration).
/// Counting 1 into both sizes also shrinks couplings that run one way only, as in an open loop.
let balancingScales (matrix: float[][]) : float[] =
    let scales = Array.create matrix.Length 1.0

    let adjust (i: int) =
        let mutable row = 1.0
        let mutable column = 1.0

        for j in 0 .. matrix.Length - 1 do
            row <- row + abs (matrix[i][j]) * (scales[j] / scales[i])
            column <- column + abs (matrix[j][i]) * (scales[i] / scales[j])

        let factor = sqrt (row / column)
        scales[i] <- scales[i] * factor
        max factor (1.0 / factor)

    let rec sweep (remaining: int) =
        if remaining > 0 && largest (Array.init matrix.Length adjust) > 1.1 then
            sweep (remaining - 1)

    sweep 300
    Array.map nearestPowerOfTwo scales

let inline swap (items: 'T[]) (i: int) (j: int) : unit =
    let held = items[i]
    items[i] <- items[j]
    items[j] <- held

/// Gauss-Jordan elimination with complete pivoting on the first columns of `rows`, in place, until no pivot exceeds
/// the threshold. Returns the pivot column of each reduced row.
let private reduce (threshold: float) (rows: float[][]) : int[] =
    let size = rows.Length

    let rec eliminate (rank: int) (columns: int list) =
        let mutable best = struct (threshold, -1, -1)

        for i in rank .. size - 1 do
            for j in 0 .. size - 1 do
                let struct (magnitude, _, _) = best

                if abs (rows[i][j]) > magnitude then
                    best <- struct (abs (rows[i][j]), i, j)

        match best with
        | struct (_, -1, _) -> columns |> List.rev |> Array.ofList
        | struct (_, row, column) ->
            swap rows rank row
            rows[rank] <- scaled (1.0 / rows[rank][column]) rows[rank]

            for i in 0 .. size - 1 do
                if i <> rank then
                    addScaled -(rows[i][column]) rows[rank] rows[i]
                    rows[i][column] <- 0.0

            eliminate (rank + 1) (column :: columns)

    eliminate 0 []

/// The inverse, or None if the matrix is singular.
let tryInverse (matrix: float[][]) : float[][] option =
    let size = matrix.Length
    let rows = Array.map2 Array.append matrix (identity size)
    let columns = reduce 0.0 rows

    if columns.Length < size then
        None
    else
        Some(Array.init size (fun i -> rows[Array.IndexOf(columns, i)][size..]))

/// Solves matrix * x = rhs. Where the matrix is singular to the threshold, x is the solution with l * x = 0 for each
/// left null vector l: a Newton step then leaves the conserved quantities as they are.
let solveConserving (threshold: float) (matrix: float[][]) (rhs: float[]) : float[] =
    let size = matrix.Length

    let rows =
        Array.init size (fun i -> Array.concat [ matrix[i]; [| rhs[i] |]; basis size i ])

    let firstPass = reduce threshold rows

    for i in firstPass.Length .. size - 1 do
        rows[i] <- Array.append (rows[i][size + 1 ..]) (zeros (size + 1))

    let columns =
        if firstPass.Length < size then
            reduce threshold rows
        else
            firstPass

    let solution = zeros size
    columns |> Array.iteri (fun i column -> solution[column] <- rows[i][size])
    solution
