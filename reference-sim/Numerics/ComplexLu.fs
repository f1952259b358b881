namespace Hosidf.ReferenceSim

open System.Numerics

/// LU factors of a complex matrix, with partial pivoting. Zeros are skipped, as a loop's matrix is mostly zeros.
/// A singular matrix gives solutions that are not finite.
[<Sealed>]
type internal ComplexLu(matrix: Complex[][]) =
    let size = matrix.Length
    let rows = Array.map Array.copy matrix
    let order = Array.init size id
    let reciprocals = Array.zeroCreate<Complex> size

    do
        for k in 0 .. size - 1 do
            let mutable pivot = k

            for i in k + 1 .. size - 1 do
                if ComplexLu.Size(rows[i][k]) > ComplexLu.Size(rows[pivot][k]) then
                    pivot <- i

            Dense.swap rows k pivot
            Dense.swap order k pivot
            let pivotRow = rows[k]
            reciprocals[k] <- Complex.One / pivotRow[k]

            for i in k + 1 .. size - 1 do
                let row = rows[i]

                if ComplexLu.Size row[k] > 0.0 then
                    let factor = row[k] * reciprocals[k]
                    row[k] <- factor

                    for j in k + 1 .. size - 1 do
                        row[j] <- row[j] - factor * pivotRow[j]

    /// A cheap stand-in for the magnitude.
    static member Size(value: Complex) : float = abs value.Real + abs value.Imaginary

    member _.Solve(rhs: Complex[]) : Complex[] =
        let x = Array.zeroCreate<Complex> size

        for i in 0 .. size - 1 do
            let row = rows[i]
            let mutable sum = rhs[order[i]]

            for j in 0 .. i - 1 do
                sum <- sum - row[j] * x[j]

            x[i] <- sum

        for i in size - 1 .. -1 .. 0 do
            let row = rows[i]
            let mutable sum = x[i]

            for j in i + 1 .. size - 1 do
                sum <- sum - row[j] * x[j]

            x[i] <- sum * reciprocals[i]

        x

    /// One round of iterative refinement, which makes small entries accurate relative to themselves.
    member this.Refine(rhs: Complex[], x: Complex[]) : Complex[] =
        let residual = Array.copy rhs

        for i in 0 .. size - 1 do
            let row = matrix[i]
            let mutable sum = rhs[i]

            for j in 0 .. size - 1 do
                sum <- sum - row[j] * x[j]

            residual[i] <- sum

        let refined = this.Solve residual

        for i in 0 .. size - 1 do
            refined[i] <- refined[i] + x[i]

        refined
