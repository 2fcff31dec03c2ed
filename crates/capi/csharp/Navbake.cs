// navbake's C interface for C#. Generated from navbake.h, which documents it; its guide is docs/c.md.

using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Navbake
{
    public sealed class NavbakeException : Exception
    {
        public readonly Status Status;

        public NavbakeException(Status status, string message) : base(message) { Status = status; }
    }

    public enum Status : uint
    {
        Ok = 0,
        Failed = 1,
        Null = 2,
        InvalidArgument = 3,
        InvalidHandle = 4,
        Busy = 5,
        BufferTooSmall = 6,
        Unsupported = 7,
        Panic = 8,
        FileUnreadable = 20,
        FileForeign = 21,
        FileTruncated = 22,
        FileDamaged = 23,
        FileNewer = 24,
        StartOffMesh = 40,
        GoalOffMesh = 41,
        Unreachable = 42,
        Blocked = 43,
        OtherMesh = 44,
        Stale = 45,
        NoWorld = 46,
        NotFound = 47,
        NoLink = 48,
        NoWalls = 49,
    }

    public enum IndexKind : uint
    {
        None = 0,
        Lean = 1,
        Full = 2,
        Other = 255,
    }

    public enum Blocker : uint
    {
        None = 0,
        Wall = 1,
        Door = 2,
        Obstacle = 3,
        Area = 4,
        Other = 255,
    }

    public enum EventKind : uint
    {
        Arrived = 0,
        CutOff = 1,
        EnteredLink = 2,
        LeftLink = 3,
        Displaced = 4,
        Other = 255,
    }

    public enum State : uint
    {
        Idle = 0,
        Planning = 1,
        Walking = 2,
        OnLink = 3,
        Arrived = 4,
        CutOff = 5,
        Steered = 6,
        Suspended = 7,
        Other = 255,
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Position
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Position>();
        public double X;
        public double Y;
        public double Z;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct PolygonId
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<PolygonId>();
        public ulong First;
        public ulong Second;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Place
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Place>();
        public Position Position;
        public PolygonId Polygon;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Mesh
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Mesh>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct MeshInfo
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<MeshInfo>();
        public Position Low;
        public Position High;
        public double Area;
        public double Radius;
        public ulong FileBytes;
        public ulong MemoryBytes;
        public ulong IndexBytes;
        public uint Polygons;
        public uint Vertices;
        public uint Triangles;
        public uint Islands;
        public uint Chunks;
        public IndexKind Index;
        public uint YDown;
        public uint Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Marker
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Marker>();
        public Position Position;
        public uint Name;
        public uint Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Area
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Area>();
        public double Cost;
        public uint Name;
        public uint Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Link
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Link>();
        public Position Start;
        public Position End;
        public double Cost;
        public uint Name;
        public uint IsOneWay;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Size
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Size>();
        public double Radius;
        public uint Name;
        public uint Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct World
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<World>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct PolygonInfo
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<PolygonInfo>();
        public double Cost;
        public uint Index;
        public uint Island;
        public uint Floor;
        public uint Area;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Doors
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Doors>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Filter
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Filter>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Path
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Path>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct PathInfo
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<PathInfo>();
        public double Length;
        public double Cost;
        public uint Points;
        public uint IsPartial;
        public double SurfaceLength;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Step
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Step>();
        public Position From;
        public Position To;
        public uint Area;
        public uint Link;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Query
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Query>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Snapshot
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Snapshot>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Options
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Options>();
        public uint Size;
        public uint Mode;
        public uint Flags;
        public uint Reserved;
        public double Weight;
        public Doors Doors;
        public Filter Filter;
        public World World;
        public Snapshot Snapshot;
        public Mesh AgentSize;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ReachedPolygon
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<ReachedPolygon>();
        public PolygonId Polygon;
        public double Cost;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Vector
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Vector>();
        public double X;
        public double Y;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Hit
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Hit>();
        public Place Place;
        public Vector Normal;
        public double Distance;
        public uint IsHit;
        public uint Reserved;
        public Blocker Blocker;
        public uint Door;
        public ulong Edit;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Wall
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Wall>();
        public Position From;
        public Position To;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Corridor
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Corridor>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct FlowField
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<FlowField>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Flow
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Flow>();
        public Vector Direction;
        public double Distance;
        public double Cost;
        public uint Link;
        public uint Goal;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Search
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Search>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Outline
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Outline>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct LinkSettings
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<LinkSettings>();
        public uint Size;
        public uint Reserved;
        public Position Start;
        public Position End;
        public double Cost;
        public uint HasCost;
        public uint IsOneWay;
        public ulong AgentSizes;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Pose
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Pose>();
        public Position Position;
        public double Radians;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Chunk
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Chunk>();
        public Vector Low;
        public Vector High;
        public ulong Offset;
        public ulong Length;
        public uint Name;
        public uint IsLoaded;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Journey
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Journey>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Crowd
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Crowd>();
        public ulong Id;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Event
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Event>();
        public ulong Agent;
        public EventKind Kind;
        public uint Link;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct CrowdSettings
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<CrowdSettings>();
        public uint Size;
        public uint SearchBudget;
        public double ReplanInterval;
        public uint Threads;
        public uint Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct AgentSettings
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<AgentSettings>();
        public uint Size;
        public uint Priority;
        public double Radius;
        public double Height;
        public double MaxSpeed;
        public double MaxAcceleration;
        public double StoppingDistance;
        public double LookAhead;
        public double Separation;
        public ulong Filter;
        public uint ManualLinks;
        public uint Reserved;
        public uint SlowedByCost;
        public uint AgentSize;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Agent
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<Agent>();
        public ulong Id;
        public Position Position;
        public Vector Velocity;
        public Place Place;
        public Position Goal;
        public Position LinkFrom;
        public Position LinkTo;
        public double LinkProgress;
        public double StuckFor;
        public uint Index;
        public State State;
        public uint Link;
        public uint HasGoal;
        public uint IsPartial;
        public uint Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct GroupOrder
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<GroupOrder>();
        public uint Size;
        public uint Formation;
        public Position Goal;
        public Vector Facing;
        public double Spacing;
        public uint Files;
        public uint Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct MovingObstacle
    {
        public static uint SizeOf => (uint)Marshal.SizeOf<MovingObstacle>();
        public uint Size;
        public uint Reserved;
        public Position Position;
        public Vector Velocity;
        public double Radius;
        public double Height;
    }

    public static class StatusExtensions
    {
        /// <summary>Throws if the call that has just returned on this thread failed.</summary>
        public static void Check(this Status status)
        {
            if (status == Status.Ok) return;
            Native.LastMessage(null, 0, out uint count);
            var text = new byte[count];
            Native.LastMessage(text, count, out count);
            throw new NavbakeException(status, Encoding.UTF8.GetString(text, 0, text.Length - 1));
        }
    }

    public static class Native
    {
#if UNITY_IOS && !UNITY_EDITOR
        const string Library = "__Internal";
#else
        const string Library = "navbake_c";
#endif

        /// <summary>The text of a name.</summary>
        public static string Text(uint name)
        {
            NameText(name, null, 0, out uint count).Check();
            var text = new byte[count];
            NameText(name, text, count, out count).Check();
            return Encoding.UTF8.GetString(text, 0, text.Length - 1);
        }

        public const uint BindingRevision = 2;
        public const uint ModeAuto = 0;
        public const uint ModeShortest = 1;
        public const uint ModeAstar = 2;
        public const uint FlagPartial = 1;
        public const uint FlagSmooth = 2;
        public const uint FlagPolygons = 4;
        public const uint FormationCluster = 0;
        public const uint FormationRanks = 1;
        public const uint FormationWedge = 2;

        [DllImport(Library, EntryPoint = "navbake_revision", CallingConvention = CallingConvention.Cdecl)]
        public static extern uint Revision();

        [DllImport(Library, EntryPoint = "navbake_last_message", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status LastMessage([Out] byte[] text, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_name_from_text", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status NameFromText([MarshalAs(UnmanagedType.LPUTF8Str)] string text, out uint name);

        [DllImport(Library, EntryPoint = "navbake_name_text", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status NameText(uint name, [Out] byte[] text, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_at", CallingConvention = CallingConvention.Cdecl)]
        public static extern Place At(double x, double y, double z);

        [DllImport(Library, EntryPoint = "navbake_mesh_load", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshLoad([MarshalAs(UnmanagedType.LPUTF8Str)] string file, out Mesh mesh);

        [DllImport(Library, EntryPoint = "navbake_mesh_from_bytes", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshFromBytes([In] byte[] bytes, ulong length, out Mesh mesh);

        [DllImport(Library, EntryPoint = "navbake_mesh_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshDestroy(Mesh mesh);

        [DllImport(Library, EntryPoint = "navbake_mesh_info", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshInfo(Mesh mesh, out MeshInfo info, uint size);

        [DllImport(Library, EntryPoint = "navbake_mesh_marker", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshMarker(Mesh mesh, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, out Position position);

        [DllImport(Library, EntryPoint = "navbake_mesh_markers", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshMarkers(Mesh mesh, [Out] Marker[] markers, uint capacity, uint itemSize, out uint count);

        [DllImport(Library, EntryPoint = "navbake_mesh_areas", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshAreas(Mesh mesh, [Out] Area[] areas, uint capacity, uint itemSize, out uint count);

        [DllImport(Library, EntryPoint = "navbake_mesh_links", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshLinks(Mesh mesh, [Out] Link[] links, uint capacity, uint itemSize, out uint count);

        [DllImport(Library, EntryPoint = "navbake_mesh_doors", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshDoors(Mesh mesh, [Out] uint[] names, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_mesh_floors", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshFloors(Mesh mesh, [Out] uint[] names, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_mesh_sizes", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshSizes(Mesh mesh, [Out] Size[] sizes, uint capacity, uint itemSize, out uint count);

        [DllImport(Library, EntryPoint = "navbake_mesh_size", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshSize(Mesh mesh, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, out Mesh sized);

        [DllImport(Library, EntryPoint = "navbake_mesh_size_holding", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshSizeHolding(Mesh mesh, double radius, out Mesh sized);

        [DllImport(Library, EntryPoint = "navbake_mesh_polygons", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshPolygons(Mesh mesh, World world, [Out] PolygonId[] polygons, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_polygon_info", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PolygonInfo(Mesh mesh, World world, PolygonId polygon, out PolygonInfo info, uint size);

        [DllImport(Library, EntryPoint = "navbake_polygon_vertices", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PolygonVertices(Mesh mesh, World world, PolygonId polygon, [Out] Position[] vertices, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_polygon_triangles", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PolygonTriangles(Mesh mesh, World world, PolygonId polygon, [Out] Position[] corners, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_polygon_neighbours", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PolygonNeighbours(Mesh mesh, World world, PolygonId polygon, [Out] PolygonId[] neighbours, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_polygon_doors", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PolygonDoors(Mesh mesh, World world, PolygonId polygon, [Out] uint[] names, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_doors_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status DoorsCreate(Mesh mesh, out Doors doors);

        [DllImport(Library, EntryPoint = "navbake_doors_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status DoorsDestroy(Doors doors);

        [DllImport(Library, EntryPoint = "navbake_doors_set_closed", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status DoorsSetClosed(Doors doors, [MarshalAs(UnmanagedType.LPUTF8Str)] string door, uint isClosed);

        [DllImport(Library, EntryPoint = "navbake_doors_is_closed", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status DoorsIsClosed(Doors doors, [MarshalAs(UnmanagedType.LPUTF8Str)] string door, out uint isClosed);

        [DllImport(Library, EntryPoint = "navbake_filter_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FilterCreate(Mesh mesh, out Filter filter);

        [DllImport(Library, EntryPoint = "navbake_filter_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FilterDestroy(Filter filter);

        [DllImport(Library, EntryPoint = "navbake_filter_declare", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FilterDeclare(Filter filter, [MarshalAs(UnmanagedType.LPUTF8Str)] string name);

        [DllImport(Library, EntryPoint = "navbake_filter_set_area_cost", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FilterSetAreaCost(Filter filter, [MarshalAs(UnmanagedType.LPUTF8Str)] string area, double cost);

        [DllImport(Library, EntryPoint = "navbake_filter_forbid_area", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FilterForbidArea(Filter filter, [MarshalAs(UnmanagedType.LPUTF8Str)] string area);

        [DllImport(Library, EntryPoint = "navbake_filter_allow_area", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FilterAllowArea(Filter filter, [MarshalAs(UnmanagedType.LPUTF8Str)] string area);

        [DllImport(Library, EntryPoint = "navbake_filter_forbid_link", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FilterForbidLink(Filter filter, [MarshalAs(UnmanagedType.LPUTF8Str)] string link);

        [DllImport(Library, EntryPoint = "navbake_filter_allow_link", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FilterAllowLink(Filter filter, [MarshalAs(UnmanagedType.LPUTF8Str)] string link);

        [DllImport(Library, EntryPoint = "navbake_path_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PathCreate(out Path path);

        [DllImport(Library, EntryPoint = "navbake_path_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PathDestroy(Path path);

        [DllImport(Library, EntryPoint = "navbake_path_info", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PathInfo(Path path, out PathInfo info, uint size);

        [DllImport(Library, EntryPoint = "navbake_path_points", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PathPoints(Path path, [Out] Position[] points, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_path_steps", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PathSteps(Path path, [Out] Step[] steps, uint capacity, uint itemSize, out uint count);

        [DllImport(Library, EntryPoint = "navbake_path_polygons", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status PathPolygons(Path path, [Out] PolygonId[] polygons, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_query_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryCreate(Mesh mesh, out Query query);

        [DllImport(Library, EntryPoint = "navbake_query_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryDestroy(Query query);

        [DllImport(Library, EntryPoint = "navbake_query_find_path", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryFindPath(Query query, Place from, Place to, [In] ref Options options, Path path);

        [DllImport(Library, EntryPoint = "navbake_query_find_cost", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryFindCost(Query query, Place from, Place to, [In] ref Options options, out double cost);

        [DllImport(Library, EntryPoint = "navbake_query_is_reachable", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryIsReachable(Query query, Place from, Place to, [In] ref Options options, out uint isReachable);

        [DllImport(Library, EntryPoint = "navbake_query_find_nearest", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryFindNearest(Query query, Place from, [In] Place[] goals, uint goalCount, [In] ref Options options, out uint nearest, Path path);

        [DllImport(Library, EntryPoint = "navbake_query_cost_table", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryCostTable(Query query, [In] Place[] starts, uint startCount, [In] Place[] goals, uint goalCount, [In] ref Options options, [Out] double[] costs, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_query_polygons_in_range", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryPolygonsInRange(Query query, Place from, double range, [In] ref Options options, [Out] ReachedPolygon[] polygons, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_query_locate", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryLocate(Query query, Place at, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_query_area_at", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryAreaAt(Query query, Place at, [In] ref Options options, out uint area);

        [DllImport(Library, EntryPoint = "navbake_query_nearest_point", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryNearestPoint(Query query, Position position, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_query_relocate", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryRelocate(Query query, Place at, double height, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_query_raycast", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryRaycast(Query query, Place from, Position to, [In] ref Options options, out Hit hit, uint size);

        [DllImport(Library, EntryPoint = "navbake_query_can_walk_straight", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryCanWalkStraight(Query query, Place from, Place to, [In] ref Options options, out uint isClear);

        [DllImport(Library, EntryPoint = "navbake_query_move_along_surface", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryMoveAlongSurface(Query query, Place from, Position to, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_query_nearest_wall", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryNearestWall(Query query, Place at, double range, [In] ref Options options, out Hit hit, uint size);

        [DllImport(Library, EntryPoint = "navbake_query_walls_in_range", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryWallsInRange(Query query, Place at, double range, [In] ref Options options, [Out] Wall[] walls, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_query_polygons_in_box", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryPolygonsInBox(Query query, Position corner, Position opposite, [In] ref Options options, [Out] PolygonId[] polygons, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_query_random_point", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryRandomPoint(Query query, ulong seed, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_query_random_reachable_point", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryRandomReachablePoint(Query query, Place from, ulong seed, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_query_random_point_in_range", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryRandomPointInRange(Query query, Place from, double range, ulong seed, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_corridor_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorCreate(Query query, Place from, Place to, [In] ref Options options, out Corridor corridor);

        [DllImport(Library, EntryPoint = "navbake_corridor_from_path", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorFromPath(Path path, [In] ref Options options, out Corridor corridor);

        [DllImport(Library, EntryPoint = "navbake_corridor_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorDestroy(Corridor corridor);

        [DllImport(Library, EntryPoint = "navbake_corridor_reset", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorReset(Corridor corridor, Query query, Place from, Place to, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_corridor_replan", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorReplan(Corridor corridor, Query query, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_corridor_adopt", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorAdopt(Corridor corridor, Path path, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_corridor_ends", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorEnds(Corridor corridor, out Place agent, out Place goal);

        [DllImport(Library, EntryPoint = "navbake_corridor_move_agent", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorMoveAgent(Corridor corridor, Position to, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_corridor_move_goal", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorMoveGoal(Corridor corridor, Position to, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_corridor_take_link", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorTakeLink(Corridor corridor, [In] ref Options options, out Place place);

        [DllImport(Library, EntryPoint = "navbake_corridor_is_blocked", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorIsBlocked(Corridor corridor, [In] ref Options options, out uint isBlocked);

        [DllImport(Library, EntryPoint = "navbake_corridor_path", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CorridorPath(Corridor corridor, Query query, uint corners, [In] ref Options options, Path path);

        [DllImport(Library, EntryPoint = "navbake_flow_field_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FlowFieldCreate(Query query, [In] Place[] goals, uint goalCount, double range, [In] ref Options options, out FlowField flowField);

        [DllImport(Library, EntryPoint = "navbake_flow_field_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FlowFieldDestroy(FlowField flowField);

        [DllImport(Library, EntryPoint = "navbake_flow_field_rebuild", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FlowFieldRebuild(FlowField flowField, Query query, [In] Place[] goals, uint goalCount, double range, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_flow_field_repair", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FlowFieldRepair(FlowField flowField, Query query, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_flow_field_at", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status FlowFieldAt(FlowField flowField, Place at, out Flow flow, uint size);

        [DllImport(Library, EntryPoint = "navbake_search_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status SearchCreate(Mesh mesh, out Search search);

        [DllImport(Library, EntryPoint = "navbake_search_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status SearchDestroy(Search search);

        [DllImport(Library, EntryPoint = "navbake_search_start", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status SearchStart(Search search, Place from, Place to, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_search_advance", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status SearchAdvance(Search search, uint budget, out uint isDone);

        [DllImport(Library, EntryPoint = "navbake_search_path", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status SearchPath(Search search, Path path);

        [DllImport(Library, EntryPoint = "navbake_mesh_prepare", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshPrepare(Mesh mesh, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_mesh_weights_capacity", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshWeightsCapacity(Mesh mesh, out uint sets, out ulong bytes);

        [DllImport(Library, EntryPoint = "navbake_mesh_set_weights_capacity", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status MeshSetWeightsCapacity(Mesh mesh, uint sets);

        [DllImport(Library, EntryPoint = "navbake_world_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldCreate(Mesh mesh, out World world);

        [DllImport(Library, EntryPoint = "navbake_world_open", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldOpen([MarshalAs(UnmanagedType.LPUTF8Str)] string file, out World world);

        [DllImport(Library, EntryPoint = "navbake_world_from_bytes", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldFromBytes([In] byte[] bytes, ulong length, out World world);

        [DllImport(Library, EntryPoint = "navbake_world_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldDestroy(World world);

        [DllImport(Library, EntryPoint = "navbake_world_mesh", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldMesh(World world, out Mesh mesh);

        [DllImport(Library, EntryPoint = "navbake_world_version", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldVersion(World world, out ulong version);

        [DllImport(Library, EntryPoint = "navbake_world_add_circle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldAddCircle(World world, Position centre, double radius, out ulong obstacle);

        [DllImport(Library, EntryPoint = "navbake_world_add_oriented_box", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldAddOrientedBox(World world, Position centre, Vector sides, double radians, out ulong obstacle);

        [DllImport(Library, EntryPoint = "navbake_world_add_convex_hull", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldAddConvexHull(World world, [In] Position[] points, uint pointCount, out ulong obstacle);

        [DllImport(Library, EntryPoint = "navbake_world_move_circle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldMoveCircle(World world, ulong obstacle, Position centre, double radius);

        [DllImport(Library, EntryPoint = "navbake_world_move_oriented_box", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldMoveOrientedBox(World world, ulong obstacle, Position centre, Vector sides, double radians);

        [DllImport(Library, EntryPoint = "navbake_world_move_convex_hull", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldMoveConvexHull(World world, ulong obstacle, [In] Position[] points, uint pointCount);

        [DllImport(Library, EntryPoint = "navbake_world_remove_obstacle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldRemoveObstacle(World world, ulong obstacle);

        [DllImport(Library, EntryPoint = "navbake_outline_create_polygon", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status OutlineCreatePolygon([In] Position[] corners, uint cornerCount, out Outline outline);

        [DllImport(Library, EntryPoint = "navbake_outline_create_circle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status OutlineCreateCircle(Position centre, double radius, out Outline outline);

        [DllImport(Library, EntryPoint = "navbake_outline_create_oriented_box", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status OutlineCreateOrientedBox(Position centre, Vector sides, double radians, out Outline outline);

        [DllImport(Library, EntryPoint = "navbake_outline_add_hole", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status OutlineAddHole(Outline outline, [In] Position[] corners, uint cornerCount);

        [DllImport(Library, EntryPoint = "navbake_outline_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status OutlineDestroy(Outline outline);

        [DllImport(Library, EntryPoint = "navbake_world_add_obstacle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldAddObstacle(World world, Outline outline, out ulong edit);

        [DllImport(Library, EntryPoint = "navbake_world_add_area", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldAddArea(World world, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, double cost, Outline outline, out ulong edit);

        [DllImport(Library, EntryPoint = "navbake_world_add_ground", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldAddGround(World world, Outline outline, out ulong edit);

        [DllImport(Library, EntryPoint = "navbake_world_add_link", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldAddLink(World world, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, [In] ref LinkSettings settings, out ulong edit);

        [DllImport(Library, EntryPoint = "navbake_world_add_platform", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldAddPlatform(World world, Mesh mesh, Pose pose, out ulong edit);

        [DllImport(Library, EntryPoint = "navbake_world_move_platform", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldMovePlatform(World world, ulong edit, Pose pose);

        [DllImport(Library, EntryPoint = "navbake_world_set_docked", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldSetDocked(World world, ulong edit, uint isDocked);

        [DllImport(Library, EntryPoint = "navbake_world_move_edit", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldMoveEdit(World world, ulong edit, Outline outline);

        [DllImport(Library, EntryPoint = "navbake_world_remove_edit", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldRemoveEdit(World world, ulong edit);

        [DllImport(Library, EntryPoint = "navbake_world_edits", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldEdits(World world, [Out] ulong[] edits, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_world_save", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldSave(World world, [Out] byte[] bytes, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_world_restore", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldRestore(World world, [In] byte[] bytes, ulong length);

        [DllImport(Library, EntryPoint = "navbake_query_line_of_sight", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryLineOfSight(Query query, Place from, Position to, [In] ref Options options, out Hit hit, uint size);

        [DllImport(Library, EntryPoint = "navbake_query_would_block", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryWouldBlock(Query query, Outline obstacle, [In] Place[] starts, uint startCount, Place goal, [In] ref Options options, out uint blocks);

        [DllImport(Library, EntryPoint = "navbake_query_platform_at", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status QueryPlatformAt(Query query, Place at, [In] ref Options options, out ulong platform, out Pose pose);

        [DllImport(Library, EntryPoint = "navbake_world_chunks", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldChunks(World world, [Out] Chunk[] chunks, uint capacity, uint itemSize, out uint count);

        [DllImport(Library, EntryPoint = "navbake_world_find_chunk", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldFindChunk(World world, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, out uint chunk);

        [DllImport(Library, EntryPoint = "navbake_world_load_chunk", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldLoadChunk(World world, uint chunk);

        [DllImport(Library, EntryPoint = "navbake_world_load_chunk_bytes", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldLoadChunkBytes(World world, uint chunk, [In] byte[] bytes, ulong length);

        [DllImport(Library, EntryPoint = "navbake_world_unload_chunk", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status WorldUnloadChunk(World world, uint chunk);

        [DllImport(Library, EntryPoint = "navbake_journey_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status JourneyCreate(Query query, Place from, Position to, [In] ref Options options, out Journey journey);

        [DllImport(Library, EntryPoint = "navbake_journey_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status JourneyDestroy(Journey journey);

        [DllImport(Library, EntryPoint = "navbake_journey_chunks", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status JourneyChunks(Journey journey, [Out] uint[] chunks, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_journey_estimated_cost", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status JourneyEstimatedCost(Journey journey, out double cost);

        [DllImport(Library, EntryPoint = "navbake_journey_path", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status JourneyPath(Journey journey, Query query, Place from, [In] ref Options options, Path path);

        [DllImport(Library, EntryPoint = "navbake_snapshot_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status SnapshotCreate(World world, out Snapshot snapshot);

        [DllImport(Library, EntryPoint = "navbake_snapshot_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status SnapshotDestroy(Snapshot snapshot);

        [DllImport(Library, EntryPoint = "navbake_crowd_create", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdCreate(Mesh mesh, out Crowd crowd);

        [DllImport(Library, EntryPoint = "navbake_crowd_clone", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdClone(Crowd crowd, out Crowd copy);

        [DllImport(Library, EntryPoint = "navbake_crowd_save", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdSave(Crowd crowd, [In] ref Options options, [Out] byte[] bytes, uint capacity, out uint count);

        [DllImport(Library, EntryPoint = "navbake_crowd_restore", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdRestore(Mesh mesh, [In] byte[] bytes, ulong length, [In] ref Options options, out Crowd crowd);

        [DllImport(Library, EntryPoint = "navbake_crowd_destroy", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdDestroy(Crowd crowd);

        [DllImport(Library, EntryPoint = "navbake_crowd_update", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdUpdate(Crowd crowd, double seconds, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_crowd_events", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdEvents(Crowd crowd, [Out] Event[] events, uint capacity, uint itemSize, out uint count);

        [DllImport(Library, EntryPoint = "navbake_crowd_settings", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdSettings(Crowd crowd, out CrowdSettings settings, uint size);

        [DllImport(Library, EntryPoint = "navbake_crowd_set_settings", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdSetSettings(Crowd crowd, [In] ref CrowdSettings settings);

        [DllImport(Library, EntryPoint = "navbake_crowd_add_filter", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdAddFilter(Crowd crowd, Filter filter, out ulong id);

        [DllImport(Library, EntryPoint = "navbake_crowd_set_filter", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdSetFilter(Crowd crowd, ulong id, Filter filter);

        [DllImport(Library, EntryPoint = "navbake_agent_settings_init", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status AgentSettingsInit(double radius, double maxSpeed, out AgentSettings settings, uint size);

        [DllImport(Library, EntryPoint = "navbake_crowd_add_agent", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdAddAgent(Crowd crowd, Place at, [In] ref AgentSettings settings, [In] ref Options options, out ulong agent);

        [DllImport(Library, EntryPoint = "navbake_crowd_remove_agent", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdRemoveAgent(Crowd crowd, ulong agent);

        [DllImport(Library, EntryPoint = "navbake_crowd_agent", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdAgent(Crowd crowd, ulong agent, out Agent found, uint size);

        [DllImport(Library, EntryPoint = "navbake_crowd_agents", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdAgents(Crowd crowd, [Out] Agent[] agents, uint capacity, uint itemSize, out uint count);

        [DllImport(Library, EntryPoint = "navbake_crowd_agent_path", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdAgentPath(Crowd crowd, ulong agent, Query query, uint corners, [In] ref Options options, Path path);

        [DllImport(Library, EntryPoint = "navbake_crowd_agent_settings", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdAgentSettings(Crowd crowd, ulong agent, out AgentSettings settings, uint size);

        [DllImport(Library, EntryPoint = "navbake_crowd_set_agent_settings", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdSetAgentSettings(Crowd crowd, ulong agent, [In] ref AgentSettings settings);

        [DllImport(Library, EntryPoint = "navbake_crowd_set_goal", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdSetGoal(Crowd crowd, ulong agent, Position goal);

        [DllImport(Library, EntryPoint = "navbake_crowd_set_velocity", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdSetVelocity(Crowd crowd, ulong agent, Vector velocity);

        [DllImport(Library, EntryPoint = "navbake_crowd_stop", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdStop(Crowd crowd, ulong agent);

        [DllImport(Library, EntryPoint = "navbake_crowd_teleport", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdTeleport(Crowd crowd, ulong agent, Place to, [In] ref Options options);

        [DllImport(Library, EntryPoint = "navbake_crowd_finish_link", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdFinishLink(Crowd crowd, ulong agent);

        [DllImport(Library, EntryPoint = "navbake_crowd_order_group", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdOrderGroup(Crowd crowd, [In] ulong[] agents, uint agentCount, [In] ref GroupOrder order);

        [DllImport(Library, EntryPoint = "navbake_crowd_add_moving_obstacle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdAddMovingObstacle(Crowd crowd, [In] ref MovingObstacle obstacle, out ulong id);

        [DllImport(Library, EntryPoint = "navbake_crowd_moving_obstacle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdMovingObstacle(Crowd crowd, ulong id, out MovingObstacle obstacle, uint size);

        [DllImport(Library, EntryPoint = "navbake_crowd_set_moving_obstacle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdSetMovingObstacle(Crowd crowd, ulong id, [In] ref MovingObstacle obstacle);

        [DllImport(Library, EntryPoint = "navbake_crowd_remove_moving_obstacle", CallingConvention = CallingConvention.Cdecl)]
        public static extern Status CrowdRemoveMovingObstacle(Crowd crowd, ulong id);
    }
}
