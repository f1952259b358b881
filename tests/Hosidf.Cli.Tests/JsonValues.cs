using System.Numerics;
using System.Text.Json;

namespace Hosidf.Cli.Tests;

internal static class JsonValues
{
    public static JsonElement At(this JsonElement element, params string[] path) =>
        path.Aggregate(element, (parent, name) => parent.GetProperty(name));

    public static double Number(this JsonElement element, params string[] path) => element.At(path).GetDouble();

    public static JsonElement[] List(this JsonElement element, params string[] path) =>
        [.. element.At(path).EnumerateArray()];

    public static double[] Numbers(this JsonElement element, params string[] path) =>
        Array.ConvertAll(element.List(path), item => item.GetDouble());

    public static Complex[] Harmonics(this JsonElement point, string signal) => Array.ConvertAll(
        point.List("harmonics", signal), pair => new Complex(pair[0].GetDouble(), pair[1].GetDouble()));
}
