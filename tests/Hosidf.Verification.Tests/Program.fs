module Hosidf.Verification.Tests.Program

open Expecto

[<EntryPoint>]
let main (args: string[]) : int = runTestsInAssemblyWithCLIArgs [] args
