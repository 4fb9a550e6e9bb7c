using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;
using DataType = Onnx.TensorProto.Types.DataType;

namespace VipLive.Vision;

internal enum Activation
{
    None,
    Relu,
    Relu6,
}

/// <summary>Numbers in row-major order.</summary>
internal sealed record Weights(float[] Values, int[] Shape)
{
    public static Weights FromHalves(ReadOnlySpan<byte> bytes, int[] shape) =>
        new(Array.ConvertAll(MemoryMarshal.Cast<byte, Half>(bytes).ToArray(), half => (float)half), shape);
}

/// <summary>
/// Builds an ONNX model of a convolutional network, with channels first. Each method adds a layer and returns the name of its output.
/// </summary>
internal sealed class OnnxGraph
{
    public const string InputName = "picture";

    private readonly GraphProto graph = new() { Name = "network" };

    /// <summary>The input: rows of RGB bytes, which become value · scale + shift.</summary>
    /// <param name="side">Its width and height, or null for any.</param>
    public string Picture(int? side, float scale, float shift)
    {
        TensorShapeProto.Types.Dimension Side(string name) => side is { } pixels ? new() { DimValue = pixels } : new() { DimParam = name };
        var shape = new TensorShapeProto();
        shape.Dim.Add([new() { DimValue = 1 }, Side("height"), Side("width"), new() { DimValue = 3 }]);
        graph.Input.Add(
            new ValueInfoProto { Name = InputName, Type = new() { TensorType = new() { ElemType = (int)DataType.Uint8, Shape = shape } } });
        var numbers = Node("Cast", [Transpose(InputName, 0, 3, 1, 2)], Integer("to", (int)DataType.Float));
        return Add(Node("Mul", [numbers, Scalar(scale)]), Scalar(shift));
    }

    /// <param name="kernelAxes">Where the kernel keeps its output channels, input channels, rows and columns.</param>
    /// <param name="keepsSize">TensorFlow's SAME padding, which puts the odd pixel at the end.</param>
    public string Convolve(string input, Weights kernel, int[] kernelAxes, Weights? bias, int stride, bool keepsSize, bool isDepthwise)
    {
        // ONNX Runtime transposes constants once, when it loads the model.
        string[] inputs = [input, Transpose(Constant(kernel), kernelAxes), .. bias is null ? [] : (string[])[Constant(bias)]];
        var groups = isDepthwise ? kernel.Shape[kernelAxes[0]] : 1;
        return Node("Conv", inputs, Integers("strides", stride, stride), Integer("group", groups), Padding(keepsSize));
    }

    public string MaxPool(string input, int size, int stride, bool keepsSize) =>
        Node("MaxPool", [input], Integers("kernel_shape", size, size), Integers("strides", stride, stride), Padding(keepsSize));

    public string Activate(string input, Activation activation) => activation switch
    {
        Activation.Relu => Node("Relu", [input]),
        Activation.Relu6 => Node("Clip", [input, Scalar(0), Scalar(6)]),
        _ => input,
    };

    public string Add(string first, string second) => Node("Add", [first, second]);

    public string Sigmoid(string input) => Node("Sigmoid", [input]);

    /// <param name="amounts">The zeros before each axis, then those after each.</param>
    public string Pad(string input, int[] amounts) => Node("Pad", [input, Indices(amounts)]);

    /// <summary>Doubles the width and the height, bilinearly.</summary>
    public string Upsample(string input) => Node("Resize", [input, "", Constant(new([1, 1, 2, 2], [4]))], Text("mode", "linear"));

    /// <summary>Reshapes as TensorFlow does, with channels last.</summary>
    public string Reshape(string input, int[] shape) => Node("Reshape", [Transpose(input, 0, 2, 3, 1), Indices(shape)]);

    public byte[] Finish(IEnumerable<string> outputs)
    {
        foreach (var output in outputs)
            graph.Output.Add(new ValueInfoProto { Name = output, Type = new() { TensorType = new() { ElemType = (int)DataType.Float } } });
        return new ModelProto { IrVersion = 8, Graph = graph, OpsetImport = { new OperatorSetIdProto { Version = 13 } } }.ToByteArray();
    }

    private static AttributeProto Padding(bool keepsSize) => Text("auto_pad", keepsSize ? "SAME_UPPER" : "VALID");

    private static AttributeProto Integer(string name, int value) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.Int, I = value };

    private static AttributeProto Integers(string name, params int[] values) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.Ints, Ints = { values.Select(value => (long)value) } };

    private static AttributeProto Text(string name, string value) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.String, S = ByteString.CopyFromUtf8(value) };

    private string Transpose(string input, params int[] axes) => Node("Transpose", [input], Integers("perm", axes));

    private string Scalar(float value) => Constant(new([value], []));

    private string Constant(Weights weights) => Constant(DataType.Float, weights.Shape, MemoryMarshal.AsBytes(weights.Values.AsSpan()));

    private string Indices(int[] values) =>
        Constant(DataType.Int64, [values.Length], MemoryMarshal.AsBytes(Array.ConvertAll(values, value => (long)value).AsSpan()));

    private string Constant(DataType type, int[] shape, ReadOnlySpan<byte> bytes)
    {
        var tensor = new TensorProto
        {
            Name = $"constant{graph.Initializer.Count}",
            DataType = (int)type,
            RawData = ByteString.CopyFrom(bytes),
        };
        tensor.Dims.Add(shape.Select(length => (long)length));
        graph.Initializer.Add(tensor);
        return tensor.Name;
    }

    private string Node(string operation, string[] inputs, params AttributeProto[] attributes)
    {
        var output = $"{operation}{graph.Node.Count}";
        graph.Node.Add(new NodeProto { OpType = operation, Input = { inputs }, Output = { output }, Attribute = { attributes } });
        return output;
    }
}
