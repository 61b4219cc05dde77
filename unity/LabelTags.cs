// Name tags of a fixed size in pixels. It needs LabelPlacer.cs, and uses nothing of Unity's. See docs/tags.md.
using System;
using System.Runtime.InteropServices;

namespace Labels
{
    /// <summary>Something to tag. X, Y and Z are the middle of its base; its extent is in the world's units, and its
    /// tag's size in pixels.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct TagObject
    {
        public ulong Id;
        public double X, Y, Z;
        public float Width, Height, Length, TagWidth, TagHeight, Priority;
        uint hidden;

        /// <summary>Fades its tag out, as when it is behind a wall.</summary>
        public bool Hidden { get => hidden != 0; set => hidden = value ? 1u : 0u; }
    }

    /// <summary>An object's tag, in pixels from the top left corner. Draw the deepest first, and none of opacity 0.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Tag
    {
        public ulong Id;
        public float Left, Top, Width, Height, LeaderX, LeaderY, Opacity, Depth;
        public float ObjectLeft, ObjectTop, ObjectWidth, ObjectHeight;
        uint inView;
        public bool InView => inView != 0;
    }

    /// <summary>A point on an object itself, in pixels. Draw a dot there, and a line to its tag's centre.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct TagAnchor
    {
        public float X, Y;
    }

    /// <summary>Places tags of a fixed size in pixels over objects in 3D.</summary>
    public sealed class TagPlacer : SafeHandle
    {
        // A LabelCamera: the view, the projection and the way up.
        readonly double[] camera = new double[16 + 16 + 3];

        /// <param name="method">One of <see cref="TrackPlacer"/>'s; null for the best.</param>
        /// <param name="reach">The greatest gap between a tag and its object, in tag heights; null for the usual.</param>
        public TagPlacer(string method = null, float? reach = null, float leastDistance = 0, bool fade = true, byte[] policy = null) : base(IntPtr.Zero, true)
        {
            var config = Native.label_tags_config();
            config.Reach = reach ?? config.Reach;
            config.LeastDistance = leastDistance;
            config.Fade = fade ? 1u : 0u;
            Native.Check(Native.label_tags_new(method, ref config, policy, (UIntPtr)(policy?.Length ?? 0), out handle));
        }

        public override bool IsInvalid => handle == IntPtr.Zero;

        /// <summary>Places the first <paramref name="count"/> objects on a screen of width by height pixels. The
        /// matrices are 16 floats each, column by column.</summary>
        public void Place(float[] view, float[] projection, float width, float height, float dt, TagObject[] objects, int count, Tag[] tags)
        {
            SetCamera(view, projection, null);
            Place(width, height, dt, objects, count, tags);
        }

        /// <summary>The same in double precision. <paramref name="up"/> is the way up, such as the vertical on a
        /// globe; null means y, unless the views show that it is z.</summary>
        public void PlacePrecise(double[] view, double[] projection, double[] up, float width, float height, float dt, TagObject[] objects, int count, Tag[] tags)
        {
            SetCamera(view, projection, up);
            Place(width, height, dt, objects, count, tags);
        }

        /// <summary>Writes the anchors of the last frame's <paramref name="count"/> tags, in their order.</summary>
        public void GetAnchors(TagAnchor[] anchors, int count) =>
            Native.Check(Native.label_tags_anchors(this, anchors, Native.Count(count, anchors, anchors)));

        /// <summary>Lets at most this many tags search in each frame, which bounds its time; 0 for no limit.</summary>
        public void LimitSearches(uint limit) => Native.Check(Native.label_tags_limit_searches(this, (UIntPtr)limit));

        /// <summary>Keeps tags off these areas from now on, in place of those given before.</summary>
        public void SetObstacles(params Obstacle[] obstacles) =>
            Native.Check(Native.label_tags_set_obstacles(this, obstacles, (UIntPtr)(obstacles?.Length ?? 0)));

        public void Freeze(bool frozen) => Native.Check(Native.label_tags_freeze(this, frozen));

        public void Reset() => Native.Check(Native.label_tags_reset(this));

        /// <summary>The id of the tag at a pixel.</summary>
        public ulong? Hit(float x, float y) => Native.label_tags_hit(this, x, y, out var id) ? id : (ulong?)null;

        protected override bool ReleaseHandle()
        {
            Native.label_tags_free(handle);
            return true;
        }

        void SetCamera(Array view, Array projection, Array up)
        {
            if (view?.Length != 16 || projection?.Length != 16) throw new ArgumentException("a matrix has 16 numbers");
            if ((up?.Length ?? 3) != 3) throw new ArgumentException("the way up has 3 numbers");
            // Copying widens floats to doubles.
            view.CopyTo(camera, 0);
            projection.CopyTo(camera, 16);
            Array.Clear(camera, 32, 3);
            up?.CopyTo(camera, 32);
        }

        void Place(float width, float height, float dt, TagObject[] objects, int count, Tag[] tags) =>
            Native.Check(Native.label_tags_place(this, camera, width, height, dt, objects, Native.Count(count, objects, tags), tags));
    }

    static partial class Native
    {
        [StructLayout(LayoutKind.Sequential)]
        public struct TagsConfig
        {
            public float Reach, MaxSpeed, MaxAcceleration, LeastDistance;
            public uint Fade;
        }

        [DllImport(Library)] public static extern TagsConfig label_tags_config();
        [DllImport(Library)] public static extern int label_tags_new(string method, ref TagsConfig config, byte[] policy, UIntPtr size, out IntPtr tags);
        [DllImport(Library)] public static extern int label_tags_place(TagPlacer tags, double[] camera, float width, float height, float dt, TagObject[] objects, UIntPtr count, [Out] Tag[] placements);
        [DllImport(Library)] public static extern int label_tags_anchors(TagPlacer tags, [Out] TagAnchor[] anchors, UIntPtr count);
        [DllImport(Library)] public static extern int label_tags_limit_searches(TagPlacer tags, UIntPtr limit);
        [DllImport(Library)] public static extern int label_tags_set_obstacles(TagPlacer tags, Obstacle[] obstacles, UIntPtr count);
        [DllImport(Library)] public static extern int label_tags_freeze(TagPlacer tags, [MarshalAs(UnmanagedType.I1)] bool frozen);
        [DllImport(Library)] public static extern int label_tags_reset(TagPlacer tags);
        [DllImport(Library)] [return: MarshalAs(UnmanagedType.I1)] public static extern bool label_tags_hit(TagPlacer tags, float x, float y, out ulong id);
        [DllImport(Library)] public static extern void label_tags_free(IntPtr tags);
    }
}
