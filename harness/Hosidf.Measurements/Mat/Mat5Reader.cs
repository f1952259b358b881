using System.IO.Compression;
using Hosidf.Measurements.Files;
using Hosidf.Measurements.Scanning;
using static System.FormattableString;

namespace Hosidf.Measurements.Mat;

/// <summary>
/// Reads a MAT 5 file (save -v6 and -v7): a header, then tagged elements, each an array or an array packed with zlib.
/// It reads forwards only, so a packed variable is never held in memory.
/// </summary>
internal sealed class Mat5Reader(Stream stream, MatWorkspace workspace)
{
    private const int HeaderSize = 128;

    private readonly Scan scan = workspace.Scan;
    private MatObjects? objects;
    private string variable = "";
    private long unpacked;

    public static void Read(Stream stream, Scan scan) => new Mat5Reader(stream, new(scan)).Read();

    private void Read()
    {
        var file = ByteReader.Of(stream, scan.File);
        var header = file.Bytes(HeaderSize);
        (file.IsBigEndian, workspace.IsOctave) = (header[^1] == 'I', header.IndexOf("Octave"u8) >= 0);
        while (file.Position < stream.Length)
        {
            var start = file.Position;
            var (type, size) = stream.Length - start < 8 ? (0, 0) : ((MatType)file.UInt32(), file.UInt32());
            if (type is not (MatType.Matrix or MatType.Compressed))
            {
                scan.Lose($"Everything from byte {start} on is left out: the file is damaged or cut off there.");
                break;
            }

            var end = file.Position + size;
            variable = Invariant($"The variable at byte {start}");
            scan.Attempt(() => variable, () => ReadVariable(file, type == MatType.Compressed, size));
            file.MoveTo(end);
        }

        foreach (var (group, leaf, id) in workspace.Responses)
        {
            scan.Attempt(() => $"'{group}{leaf}'", () => MatFrd.Add(objects, id, group, leaf, scan));
        }

        workspace.NameSignals();
    }

    private void ReadVariable(ByteReader file, bool isPacked, long size)
    {
        var isCutOff = file.Position + size > stream.Length;
        using var packed = isPacked ? new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true) : null;
        var reader = new ByteReader(packed ?? stream, (_, cause) => new(scan.File, cause))
        {
            IsBigEndian = file.IsBigEndian,
        };
        if (isPacked)
        {
            size =
                (MatType)reader.UInt32() == MatType.Matrix ? reader.UInt32() : throw reader.Damaged("it is no array");
        }

        SizeLimit.MeasurementFile.RequireUnpacked(unpacked + size, scan.File);
        (unpacked, reader.End) = (unpacked + size, reader.Position + size);
        var elements = new Mat5Elements(reader);
        switch (elements.Header())
        {
            // The variable without a name holds the insides of the objects.
            case { Name: "" }:
                objects = workspace.Responses.Count > 0 ? MatObjects.Read(elements, MatFrd.Properties) : null;
                break;
            case { Name: var name } header:
                variable = $"'{name}'";
                if (workspace.Begin(name) && !isCutOff)
                {
                    ReadArray(elements, header, "", name, 0);
                }

                break;
        }

        if (isCutOff)
        {
            throw reader.Error("The file is cut off.");
        }

        // zlib checks its sum only on reaching its end. Octave can state a size past that end.
        var buffer = new byte[packed is not null && scan.Wanted is null ? 4096 : 0];
        for (var rest = reader.Remaining; buffer.Length > 0 && rest >= 0 && packed!.Read(buffer) is > 0 and var count;)
        {
            rest -= count;
        }
    }

    private void ReadArray(Mat5Elements elements, MatHeader header, string group, string leaf, int depth)
    {
        void ReadNested(string inGroup, string asLeaf) =>
            elements.Nested(inner => ReadArray(elements, inner, inGroup, asLeaf, depth + 1));
        switch (header.Kind)
        {
            case var _ when header.IsNumeric:
                ReadNumbers(elements, header, group, leaf);
                break;
            case MatClass.Char:
                workspace.AddText(group, leaf, header.Dimensions, elements.Text);
                break;
            case MatClass.Struct or MatClass.Cell
                when depth == MatArray.DeepestNesting || !(header.Size <= MatArray.MostParts):
                workspace.SkipCrowded(group + leaf);
                break;
            case MatClass.Struct:
                var fields = elements.FieldNames();
                for (var i = 1; i <= header.Size; i++)
                {
                    var inner = header.Size == 1 ? $"{group}{leaf}." : Invariant($"{group}{leaf}({i}).");
                    fields.ForEach(field => ReadNested(inner, field));
                }

                break;
            case MatClass.Cell:
                for (var i = 1; i <= header.Size; i++)
                {
                    ReadNested(group, Invariant($"{leaf}{{{i}}}"));
                }

                break;
            case MatClass.Object:
                workspace.SkipObject(group + leaf, elements.Name());
                break;
            case MatClass.Opaque:
                ReadObject(elements, group, leaf);
                break;
            case MatClass.Sparse:
                workspace.SkipSparse(group + leaf);
                break;
        }
    }

    private void ReadNumbers(Mat5Elements elements, MatHeader header, string group, string leaf)
    {
        if (MatArray.Add(header.Dimensions, group, leaf, scan) is { } array)
        {
            for (var part = 0; part < (header.IsComplex ? 2 : 1); part++)
            {
                elements.Numbers(header.Size, (number, width) => array.Read(elements.Reader, number, width, part == 1));
            }
        }
    }

    /// <summary>An opaque array names its type system, "MCOS", and its class, and then refers to its insides.</summary>
    private void ReadObject(Mat5Elements elements, string group, string leaf)
    {
        var (_, className, id) = (elements.Name(), elements.Name(), (long?)null);
        if (className == "frd")
        {
            elements.Nested(inner => id = inner is { IsNumeric: true, Size: <= MatArray.MostParts }
                ? MatObjects.IdIn(elements.Numbers(inner.Size))
                : null);
        }

        if (id is { } number && workspace.Responses.Count < Scan.MostChannels)
        {
            workspace.Responses.Add((group, leaf, number));
            return;
        }

        workspace.SkipObject(group + leaf, className);
    }
}
