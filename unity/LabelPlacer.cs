// A thin wrapper over the C library. It uses nothing of Unity's. See docs/unity.md.
using System;
using System.Runtime.InteropServices;

namespace Labels
{
    /// <summary>Something to label, in metres with y up. A label size of zero means the standard one.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct WorldObject
    {
        public ulong Id;
        public float X, Y, Z, LabelWidth, LabelHeight;
    }

    /// <summary>A label's centre in the world.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Placement
    {
        public ulong Id;
        public float X, Y, Z;
        uint visible;
        public bool Visible => visible != 0;
    }

    /// <summary>A <see cref="WorldObject"/> in double precision, as on a globe.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct PreciseObject
    {
        public ulong Id;
        public double X, Y, Z;
        public float LabelWidth, LabelHeight;
    }

    /// <summary>A label's centre in double precision.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct PrecisePlacement
    {
        public ulong Id;
        public double X, Y, Z;
        uint visible;
        public bool Visible => visible != 0;
    }

    /// <summary>A box on a screen, in pixels from the top left corner.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Box
    {
        public ulong Id;
        public float Left, Top, Width, Height, LabelWidth, LabelHeight, Priority;
    }

    /// <summary>A box's label, and where its leader meets the box.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct BoxPlacement
    {
        public ulong Id;
        public float Left, Top, Width, Height, LeaderX, LeaderY, Opacity;
    }

    /// <summary>An area that labels keep off, in pixels from the top left corner.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Obstacle
    {
        public float Left, Top, Width, Height;
    }

    /// <summary>Places the labels of objects that a camera sees.</summary>
    public sealed class WorldPlacer : SafeHandle
    {
        // A LabelCamera: the view, the projection and the way up.
        readonly double[] camera = new double[16 + 16 + 3];

        /// <param name="method">A name that <c>label-cli place --help</c> lists; null for the best.</param>
        /// <param name="scale">Multiplies every length of the standard world, which is made for people.</param>
        /// <param name="policy">A policy file's content; null for the shipped one.</param>
        public WorldPlacer(string method = null, float scale = 1, byte[] policy = null) : base(IntPtr.Zero, true)
        {
            var config = Native.label_world_config(scale);
            Native.Check(Native.label_world_new(method, ref config, policy, (UIntPtr)(policy?.Length ?? 0), out handle));
        }

        public override bool IsInvalid => handle == IntPtr.Zero;

        /// <summary>Places the first <paramref name="count"/> objects. The matrices are 16 floats each, column
        /// by column; both null mean the standard view.</summary>
        public void Place(float[] view, float[] projection, float dt, WorldObject[] objects, int count, Placement[] placements)
        {
            if ((view?.Length ?? 16) != 16 || (projection?.Length ?? 16) != 16) throw new ArgumentException("a matrix has 16 floats");
            Native.Check(Native.label_world_place(this, view, projection, dt, objects, Native.Count(count, objects, placements), placements));
        }

        /// <summary>The same in double precision. <paramref name="up"/> is the way up, such as the vertical on a
        /// globe; null means y, unless the views show that it is z.</summary>
        public void PlacePrecise(double[] view, double[] projection, double[] up, float dt, PreciseObject[] objects, int count, PrecisePlacement[] placements)
        {
            if (view?.Length != 16 || projection?.Length != 16) throw new ArgumentException("a matrix has 16 doubles");
            if ((up?.Length ?? 3) != 3) throw new ArgumentException("the way up has 3 doubles");
            view.CopyTo(camera, 0);
            projection.CopyTo(camera, 16);
            Array.Clear(camera, 32, 3);
            up?.CopyTo(camera, 32);
            Native.Check(Native.label_world_place_precise(this, camera, dt, objects, Native.Count(count, objects, placements), placements));
        }

        /// <summary>Lets at most so many labels search in each frame, which bounds its time; 0 for no limit.</summary>
        public void LimitSearches(int limit) =>
            Native.Check(Native.label_world_limit_searches(this, limit >= 0 ? (UIntPtr)limit : throw new ArgumentOutOfRangeException(nameof(limit))));

        public void Freeze(bool frozen) => Native.Check(Native.label_world_freeze(this, frozen));

        public void Reset() => Native.Check(Native.label_world_reset(this));

        /// <summary>The id of the label at a point, which runs from -1 to 1 across the screen and up it.</summary>
        public ulong? Hit(float x, float y) => Native.label_world_hit(this, x, y, out var id) ? id : (ulong?)null;

        protected override bool ReleaseHandle()
        {
            Native.label_world_free(handle);
            return true;
        }
    }

    /// <summary>Places the labels of boxes on a screen.</summary>
    public sealed class TrackPlacer : SafeHandle
    {
        public TrackPlacer(string method = null, float reach = 4, float leastDistance = 0, bool fade = true, byte[] policy = null) : base(IntPtr.Zero, true)
        {
            var config = Native.label_tracks_config();
            config.Reach = reach;
            config.LeastDistance = leastDistance;
            config.Fade = fade ? 1u : 0u;
            Native.Check(Native.label_tracks_new(method, ref config, policy, (UIntPtr)(policy?.Length ?? 0), out handle));
        }

        public override bool IsInvalid => handle == IntPtr.Zero;

        public void Place(float width, float height, float dt, Box[] boxes, int count, BoxPlacement[] placements) =>
            Native.Check(Native.label_tracks_place(this, width, height, dt, boxes, Native.Count(count, boxes, placements), placements));

        /// <summary>Keeps labels off these areas from now on, in place of those given before.</summary>
        public void SetObstacles(params Obstacle[] obstacles) =>
            Native.Check(Native.label_tracks_set_obstacles(this, obstacles, (UIntPtr)(obstacles?.Length ?? 0)));

        /// <summary>Lets at most so many labels search in each frame, which bounds its time; 0 for no limit.</summary>
        public void LimitSearches(int limit) =>
            Native.Check(Native.label_tracks_limit_searches(this, limit >= 0 ? (UIntPtr)limit : throw new ArgumentOutOfRangeException(nameof(limit))));

        public void Freeze(bool frozen) => Native.Check(Native.label_tracks_freeze(this, frozen));

        public void Reset() => Native.Check(Native.label_tracks_reset(this));

        /// <summary>The id of the label at a pixel.</summary>
        public ulong? Hit(float x, float y) => Native.label_tracks_hit(this, x, y, out var id) ? id : (ulong?)null;

        protected override bool ReleaseHandle()
        {
            Native.label_tracks_free(handle);
            return true;
        }
    }

    static partial class Native
    {
#if (UNITY_IOS || UNITY_TVOS || UNITY_VISIONOS || UNITY_WEBGL || UNITY_SWITCH) && !UNITY_EDITOR
        // These link plug-ins statically.
        const string Library = "__Internal";
#else
        const string Library = "label_placer";
#endif

        [StructLayout(LayoutKind.Sequential)]
        public struct WorldConfig
        {
            public float ObjectWidth, ObjectHeight, ObjectCentre, LabelWidth, LabelHeight, LabelCentre, Reach, MaxSpeed, MaxAcceleration, Drag;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct TracksConfig
        {
            public float Reach, MaxSpeed, MaxAcceleration, LeastDistance, Memory;
            public uint Fade;
        }

        public static void Check(int status)
        {
            if (status != 0) throw new ArgumentException(Marshal.PtrToStringAnsi(label_last_error()));
        }

        public static UIntPtr Count(int count, Array inputs, Array outputs) =>
            count >= 0 && count <= inputs.Length && count <= outputs.Length ? (UIntPtr)count : throw new ArgumentOutOfRangeException(nameof(count));

        [DllImport(Library)] static extern IntPtr label_last_error();
        [DllImport(Library)] public static extern WorldConfig label_world_config(float scale);
        [DllImport(Library)] public static extern int label_world_new(string method, ref WorldConfig config, byte[] policy, UIntPtr size, out IntPtr world);
        [DllImport(Library)] public static extern int label_world_place(WorldPlacer world, float[] view, float[] projection, float dt, WorldObject[] objects, UIntPtr count, [Out] Placement[] placements);
        [DllImport(Library)] public static extern int label_world_place_precise(WorldPlacer world, double[] camera, float dt, PreciseObject[] objects, UIntPtr count, [Out] PrecisePlacement[] placements);
        [DllImport(Library)] public static extern int label_world_limit_searches(WorldPlacer world, UIntPtr limit);
        [DllImport(Library)] public static extern int label_world_freeze(WorldPlacer world, [MarshalAs(UnmanagedType.I1)] bool frozen);
        [DllImport(Library)] public static extern int label_world_reset(WorldPlacer world);
        [DllImport(Library)] [return: MarshalAs(UnmanagedType.I1)] public static extern bool label_world_hit(WorldPlacer world, float x, float y, out ulong id);
        [DllImport(Library)] public static extern void label_world_free(IntPtr world);
        [DllImport(Library)] public static extern TracksConfig label_tracks_config();
        [DllImport(Library)] public static extern int label_tracks_new(string method, ref TracksConfig config, byte[] policy, UIntPtr size, out IntPtr tracks);
        [DllImport(Library)] public static extern int label_tracks_place(TrackPlacer tracks, float width, float height, float dt, Box[] boxes, UIntPtr count, [Out] BoxPlacement[] placements);
        [DllImport(Library)] public static extern int label_tracks_set_obstacles(TrackPlacer tracks, Obstacle[] obstacles, UIntPtr count);
        [DllImport(Library)] public static extern int label_tracks_limit_searches(TrackPlacer tracks, UIntPtr limit);
        [DllImport(Library)] public static extern int label_tracks_freeze(TrackPlacer tracks, [MarshalAs(UnmanagedType.I1)] bool frozen);
        [DllImport(Library)] public static extern int label_tracks_reset(TrackPlacer tracks);
        [DllImport(Library)] [return: MarshalAs(UnmanagedType.I1)] public static extern bool label_tracks_hit(TrackPlacer tracks, float x, float y, out ulong id);
        [DllImport(Library)] public static extern void label_tracks_free(IntPtr tracks);
    }
}
