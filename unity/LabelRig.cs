// A sample component. It has not been run in Unity; see docs/unity.md.
using Labels;
using UnityEngine;

/// <summary>Keeps labels[i] readable above targets[i], whose position is at its feet.</summary>
public class LabelRig : MonoBehaviour
{
    public Transform[] targets, labels;

    readonly float[] view = new float[16], projection = new float[16];
    WorldPlacer placer;
    WorldObject[] objects;
    Placement[] placements;

    void OnEnable()
    {
        placer = new WorldPlacer();
        objects = new WorldObject[targets.Length];
        placements = new Placement[targets.Length];
    }

    void OnDisable() => placer.Dispose();

    void LateUpdate()
    {
        var eye = Camera.main;
        if (eye == null) return;
        Matrix4x4 toCamera = eye.worldToCameraMatrix, toScreen = eye.projectionMatrix;
        for (int i = 0; i < 16; i++)
        {
            view[i] = toCamera[i];
            projection[i] = toScreen[i];
        }
        for (int i = 0; i < objects.Length; i++)
        {
            var at = targets[i].position;
            objects[i] = new WorldObject { Id = (ulong)i, X = at.x, Y = at.y, Z = at.z };
        }
        placer.Place(view, projection, Time.deltaTime, objects, objects.Length, placements);
        for (int i = 0; i < objects.Length; i++)
        {
            labels[i].gameObject.SetActive(placements[i].Visible);
            if (placements[i].Visible)
                labels[i].SetPositionAndRotation(new Vector3(placements[i].X, placements[i].Y, placements[i].Z), eye.transform.rotation);
        }
    }
}
