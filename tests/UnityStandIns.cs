// The few types of Unity's that the package uses, so that it compiles and runs without Unity.
namespace UnityEngine
{
    public class MonoBehaviour { }

    public struct Quaternion { }

    public struct Vector3
    {
        public float x, y, z;
        public Vector3(float x, float y, float z) { this.x = x; this.y = y; this.z = z; }
    }

    /// <summary>Indexed column by column, as Unity's is.</summary>
    public struct Matrix4x4
    {
        readonly float[] numbers;
        public Matrix4x4(params float[] numbers) { this.numbers = numbers; }
        public float this[int index] => numbers[index];
    }

    public class GameObject
    {
        public bool activeSelf { get; private set; }
        public void SetActive(bool value) => activeSelf = value;
    }

    public class Transform
    {
        public Vector3 position { get; set; }
        public Quaternion rotation { get; set; }
        public GameObject gameObject { get; } = new GameObject();

        public void SetPositionAndRotation(Vector3 position, Quaternion rotation)
        {
            this.position = position;
            this.rotation = rotation;
        }
    }

    public class Camera
    {
        public static Camera main { get; set; }
        public Matrix4x4 worldToCameraMatrix { get; set; }
        public Matrix4x4 projectionMatrix { get; set; }
        public Transform transform { get; } = new Transform();
    }

    public static class Time
    {
        public static float deltaTime => 1f / 60;
    }
}
