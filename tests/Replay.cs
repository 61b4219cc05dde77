// The C example's scene and box, through the C# wrapper.
using System;
using Labels;

static class Replay
{
    static void Main()
    {
        var objects = new WorldObject[4];
        var labels = new Placement[4];
        using (var placer = new WorldPlacer("rl"))
            for (int frame = 0; frame < 50; frame++)
            {
                for (int id = 0; id < 4; id++)
                    objects[id] = new WorldObject { Id = (ulong)id, X = (id - 1.5f) * (1 - frame / 32f), Z = id / 4f };
                placer.Place(null, null, 0.04f, objects, 4, labels);
                foreach (var label in Array.FindAll(labels, label => label.Visible))
                    Console.WriteLine(FormattableString.Invariant($"{frame},{label.Id},{(double)label.X:F5},{(double)label.Z:F5}"));
            }
        using (var placer = new TrackPlacer())
        {
            var box = new Box { Id = 9, Left = 600, Width = 40, Height = 90, LabelWidth = 102, LabelHeight = 34 };
            var placed = new BoxPlacement[2];
            placer.Place(640, 480, 0.04f, new[] { box }, 1, placed);
            Console.WriteLine(FormattableString.Invariant($"box {placer.Hit(placed[0].Left + 5, placed[0].Top + 5)}: {placed[0].Left:F2} {placed[0].Top:F2}"));
            try { placer.Place(640, 480, 0.04f, new[] { box, box }, 2, placed); }
            catch (ArgumentException error) { Console.WriteLine($"refused: {error.Message}"); }
            placer.Reset();
            placer.SetObstacles(new Obstacle { Width = 640, Height = 100 });
            placer.Place(640, 480, 0.04f, new[] { box }, 1, placed);
            Console.WriteLine($"off the scoreboard: {placed[0].Top > 99.99f}");
            try { placer.SetObstacles(new Obstacle { Width = -1 }); }
            catch (ArgumentException error) { Console.WriteLine($"refused: {error.Message}"); }
        }
    }
}
