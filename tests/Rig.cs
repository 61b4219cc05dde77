// Drives the sample component as Unity would, and prints where its labels stand after two seconds.
using System;
using System.Linq;
using System.Reflection;
using UnityEngine;

static class Program
{
    static void Send(LabelRig rig, string message) =>
        typeof(LabelRig).GetMethod(message, BindingFlags.NonPublic | BindingFlags.Instance).Invoke(rig, null);

    static void Main()
    {
        // Two stand side by side, and the third behind the camera.
        var feet = new[] { new Vector3(0, 0, 0), new Vector3(0.3f, 0, 0), new Vector3(0, 0, -20) };
        var rig = new LabelRig
        {
            targets = feet.Select(at => new Transform { position = at }).ToArray(),
            labels = feet.Select(_ => new Transform()).ToArray(),
        };
        Send(rig, "OnEnable");
        Send(rig, "LateUpdate");
        // At (0, 2, -10) and looking along z. Unity's view matrix turns z round.
        Camera.main = new Camera
        {
            worldToCameraMatrix = new Matrix4x4(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0, 0, -2, -10, 1),
            projectionMatrix = new Matrix4x4(1, 0, 0, 0, 0, 1.732f, 0, 0, 0, 0, -1, -1, 0, 0, -0.6f, 0),
        };
        for (int frame = 0; frame < 120; frame++) Send(rig, "LateUpdate");
        Send(rig, "OnDisable");
        foreach (var label in rig.labels)
            Console.WriteLine(FormattableString.Invariant($"{label.gameObject.activeSelf} {label.position.x} {label.position.y} {label.position.z}"));
    }
}
