/// Loops for the tests, and their frequency responses.
module Hosidf.ReferenceSim.Tests.Loops

open System
open System.Numerics
open Hosidf.ReferenceSim

let block gain numerators denominators =
    { Block.Constant gain with
        Numerators = Array.ofList numerators
        Denominators = Array.ofList denominators
    }

/// s / (multiple * pi) + 1
let corner multiple = [| 1.0 / (multiple * Math.PI); 1.0 |]

let hertzOf omega = omega / Math.Tau
let unity = Block.Constant 1.0
let integrator = block 1.0 [] [ [| 1.0; 0.0 |] ]
let lag = block 1.0 [] [ [| 1.0; 1.0 |] ]
let stage = block 6.615e5 [] [ [| 83.57; 279.4; 5.837e5 |] ]
let clegg gamma = Element.FirstOrder(1.0, 0.0, gamma)
let fore pole gamma = Element.FirstOrder(pole, pole, gamma)

let linear plant =
    Loop.Create(Element.Constant 1.0, plant)

let private pidWith gain numerators denominators =
    block
        (35.7 * gain)
        ([ [| 1.0; 24.0 * Math.PI |]; corner 120.0 ] @ numerators)
        ([ [| 1.0; 0.0 |]; corner 480.0; corner 2400.0 ] @ denominators)

let cglpPid =
    { Loop.Create(fore (244.8 * Math.PI) 0.0, stage) with
        C3 = pidWith 0.8897 [ corner 216.0 ] [ corner 2400.0 ]
    }

let pciPid =
    { Loop.Create(Element.FirstOrder(24.0 * Math.PI, 0.0, 0.0), stage) with
        C2 = unity
        C3 = block 35.7 [ corner 120.0 ] [ corner 480.0; corner 2400.0 ]
    }

/// Has a pole at 94,000 rad/s, and every block but C4.
let closedExample =
    { Loop.Create(fore (300.0 * Math.PI) 0.0, stage) with
        C1 = block 1.0 [ corner 150.0 ] [ corner 3000.0 ]
        C2 = unity
        C3 =
            block
                45.0
                [ corner 300.0; [| 1.0; 30.0 * Math.PI |]; corner 130.0 ]
                [ corner 30000.0; [| 1.0; 0.0 |]; corner 699.0; corner 3000.0 ]
        Cs = block 1.0 [] [ [| 0.01; 1.0 |] ]
    }

let response (block: Block) omega =
    let s = Complex(0.0, omega)

    let polynomial =
        Array.fold (fun sum (coefficient: float) -> sum * s + coefficient) Complex.Zero

    let product = Array.fold (fun total factor -> total * polynomial factor) Complex.One

    block.Gain * product block.Numerators / product block.Denominators
    * Complex.Exp(-s * block.Delay)

let closed loop hertz =
    Simulator.SteadyState(loop, Injection.Reference, hertz).State

let opened loop hertz =
    Simulator.SteadyState(loop, Injection.OpenLoop, hertz).State
