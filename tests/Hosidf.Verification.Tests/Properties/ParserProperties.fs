module Hosidf.Verification.Tests.ParserProperties

open Expecto
open FsCheck
open Hosidf.Formats.Loops

/// Pieces of expressions among any characters at all. A list shrinks piece by piece.
let private pieces =
    let operand =
        Gen.elements
            [
                "s"
                "pi"
                "0"
                "2"
                "0.5"
                "199"
                "1e308"
                "1e-320"
                "(s+1)"
                "exp(-s)"
                "x"
            ]

    let operator =
        Gen.elements [ "+"; "-"; "*"; "/"; "^"; "**"; "*("; ")*"; "/sqrt("; ")+"; "^-"; "*exp(" ]

    let letter =
        Gen.oneof [ Gen.choose (0, 127); Gen.choose (0, 0xFFFF) ]
        |> Gen.map (char >> string)

    let piece (index: int) =
        Gen.frequency [ 1, letter; 12, (if index % 2 = 0 then operand else operator) ]

    let texts =
        Gen.choose (0, 5)
        |> Gen.map (fun count -> List.init (2 * count + 1) piece)
        >>= Gen.sequence

    Arb.fromGenShrink (texts, Arb.shrink)

let private isAccepted (text: string) =
    try
        LoopDocument(Blocks = readOnlyDict [ "plant", ExpressionBlock text :> BlockText ]).Evaluate(fun _ -> null)
        |> ignore

        true
    with :? LoopException ->
        false

[<Tests>]
let tests =
    test "any text for a block gives a loop or a message, and never a crash" {
        let accepted = ref 0

        let survives (text: string list) =
            if isAccepted (String.concat "" text) then
                accepted.Value <- accepted.Value + 1

        Check.One(Cases.config 2000, Prop.forAll pieces survives)
        stdout.WriteLine $"the parser: 2000 texts, {accepted.Value} accepted, 0 discarded"
        Expect.isGreaterThan accepted.Value 100 "the texts reach the evaluator"
    }
