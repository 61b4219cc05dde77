// The globe of cameras.c, through the C# wrapper.
using System;
using Labels;

static class Cameras
{
    static void Main()
    {
        double[] view = { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -6356772.125, 1 };
        double[] projection = { 0.1, 0, 0, 0, 0, 0.1, 0, 0, 0, 0, -0.01, 0, 0, 0, 0, 1 };
        var objects = new[] { new PreciseObject { Id = 7, X = 1, Y = 2, Z = 6356752.125 } };
        var labels = new PrecisePlacement[1];
        using (var placer = new WorldPlacer("none"))
            placer.PlacePrecise(view, projection, new double[] { 0, 0, 1 }, 0.04f, objects, 1, labels);
        var label = labels[0];
        Console.WriteLine(FormattableString.Invariant($"{(label.Visible ? 1 : 0)} {label.X:F3} {label.Y:F3} {label.Z:F3}"));
    }
}
