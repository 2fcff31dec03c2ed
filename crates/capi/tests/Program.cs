// Uses the C# binding in each way that it marshals: structs by value and by reference, arrays, strings and enums.
// It runs in tests/fixtures.

using System;
using Navbake;
using static Navbake.Native;

static class Program
{
    static void Require(bool holds, string what)
    {
        if (!holds) throw new InvalidOperationException(what);
    }

    static void Main()
    {
        Require(Revision() == BindingRevision, "the library is the binding's");
        byte[] file = System.IO.File.ReadAllBytes("keep-v1.nav");
        MeshFromBytes(file, (ulong)file.Length, out Mesh mesh).Check();
        QueryCreate(mesh, out Query query).Check();
        PathCreate(out Path path).Check();
        var options = new Options { Size = Options.SizeOf };

        QueryFindPath(query, At(51, 19.5, 0), At(64, 15, 0), ref options, path).Check();
        PathSteps(path, null, 0, Step.SizeOf, out uint count).Check();
        var steps = new Step[count];
        PathSteps(path, steps, count, Step.SizeOf, out count).Check();
        Require(Array.Exists(steps, step => Text(step.Link) == "window"), "the way out is by the window");

        Place[] goals = { At(40, 15, 0), At(9, 8, 0) };
        QueryFindNearest(query, At(4, 8, 0), goals, 2, ref options, out uint nearest, path).Check();
        Require(nearest == 1, "the second goal is nearer");

        DoorsCreate(mesh, out options.Doors).Check();
        DoorsSetClosed(options.Doors, "portcullis", 1).Check();
        QueryRaycast(query, At(25, 22, 0), At(35, 22, 0).Position, ref options, out Hit hit, Hit.SizeOf).Check();
        Require(hit.IsHit == 1 && Math.Abs(hit.Distance - 4.3) < 0.01, "the portcullis stops a ray");
        try
        {
            DoorsSetClosed(options.Doors, "Zugbr\u00fccke", 1).Check();
            Require(false, "an unknown door is refused");
        }
        catch (NavbakeException error)
        {
            Require(error.Status == Status.NotFound && error.Message.Contains("Zugbr\u00fccke"), error.Message);
        }

        WorldCreate(mesh, out options.World).Check();
        WorldAddOrientedBox(options.World, At(7, 8, 0).Position, new Vector { X = 1, Y = 3 }, 0, out ulong cart).Check();
        QueryFindCost(query, At(4, 8, 0), goals[1], ref options, out double cost).Check();
        Require(cart != 0 && cost > 6, "the way leads round the cart");

        WorldSave(options.World, null, 0, out count).Check();
        var edits = new byte[count];
        WorldSave(options.World, edits, count, out count).Check();
        OutlineCreateCircle(At(4, 8, 0).Position, 1, out Outline spill).Check();
        WorldAddArea(options.World, "oil", 5, spill, out ulong oil).Check();
        QueryAreaAt(query, At(4, 8, 0), ref options, out uint area).Check();
        Require(Text(area) == "oil", "the oil is spilt");
        WorldRestore(options.World, edits, count).Check();
        Require(WorldRemoveEdit(options.World, oil) == Status.Stale, "a restored world has lost the oil");
        OutlineDestroy(spill).Check();

        CrowdCreate(mesh, out Crowd crowd).Check();
        AgentSettingsInit(0.4, 3, out AgentSettings settings, AgentSettings.SizeOf).Check();
        CrowdAddAgent(crowd, At(4, 8, 0), ref settings, ref options, out ulong id).Check();
        CrowdSetGoal(crowd, id, goals[1].Position).Check();
        for (int frame = 0; frame < 300; frame++) CrowdUpdate(crowd, 1.0 / 60, ref options).Check();
        var agents = new Agent[1];
        CrowdAgents(crowd, agents, 1, Agent.SizeOf, out count).Check();
        Require(agents[0].Id == id && agents[0].State == State.Arrived, "the agent arrives");

        var order = new GroupOrder { Size = GroupOrder.SizeOf, Formation = FormationWedge, Goal = At(4, 8, 0).Position };
        CrowdOrderGroup(crowd, new[] { id }, 1, ref order).Check();
        CrowdSave(crowd, ref options, null, 0, out count).Check();
        var saved = new byte[count];
        CrowdSave(crowd, ref options, saved, count, out count).Check();
        CrowdRestore(mesh, saved, count, ref options, out Crowd restored).Check();
        for (int frame = 0; frame < 300; frame++) CrowdUpdate(restored, 1.0 / 60, ref options).Check();
        CrowdAgent(restored, id, out Agent back, Agent.SizeOf).Check();
        Require(back.State == State.Arrived && Math.Abs(back.Position.X - 4) < 0.2, "the restored group walks back");

        CrowdDestroy(restored).Check();
        CrowdDestroy(crowd).Check();
        WorldDestroy(options.World).Check();
        DoorsDestroy(options.Doors).Check();
        PathDestroy(path).Check();
        QueryDestroy(query).Check();
        MeshDestroy(mesh).Check();
        Require(MeshDestroy(mesh) == Status.InvalidHandle, "a destroyed handle is refused");
    }
}
