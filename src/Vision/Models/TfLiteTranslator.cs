using System.Runtime.InteropServices;
using System.Text;

namespace VipLive.Vision;

/// <summary>
/// Translates BlazePose from TensorFlow Lite to ONNX, walking back from the wanted outputs. Field numbers are those of TensorFlow Lite's
/// schema.fbs. It only ever sees files whose hash is known, so it covers just the operators and options that they use.
/// </summary>
internal sealed class TfLiteTranslator
{
    private const int HalfType = 1;

    private readonly OnnxGraph graph = new();
    private readonly Dictionary<int, string> translated = [];
    private readonly Dictionary<int, FlatTable> producers;
    private readonly FlatTable[] codes;
    private readonly FlatTable[] tensors;
    private readonly FlatTable[] buffers;

    private TfLiteTranslator(FlatTable model)
    {
        var subgraph = model.Tables(2)[0];
        codes = model.Tables(1);
        buffers = model.Tables(4);
        tensors = subgraph.Tables(0);
        producers = subgraph.Tables(3).ToDictionary(operation => operation.Integers(2)[0]);
        var input = subgraph.Integers(1)[0];
        translated[input] = graph.Picture(Shape(input)[1], 1f / 255, 0);
    }

    private enum Operator
    {
        Add = 0,
        Convolution = 3,
        DepthwiseConvolution = 4,
        Logistic = 14,
        MaxPool = 17,
        Reshape = 22,
        ResizeBilinear = 23,
        Pad = 34,
    }

    public static byte[] Translate(byte[] file, IEnumerable<string> outputNames)
    {
        var translator = new TfLiteTranslator(FlatTable.Root(file));
        var names = translator.tensors.Select(tensor => Encoding.UTF8.GetString(tensor.Bytes(3))).ToList();
        return translator.graph.Finish([.. outputNames.Select(name => translator.Value(names.IndexOf(name)))]);
    }

    private string Value(int tensor)
    {
        if (translated.TryGetValue(tensor, out var known))
            return known;

        var operation = producers[tensor];
        var inputs = operation.Integers(1);
        var input = Value(inputs[0]);
        int Option(int field) => operation.Table(4).Integer(field);
        bool KeepsSize() => operation.Table(4).Byte(0) == 0;
        string Activate(string layer, int field) =>
            graph.Activate(
                layer, operation.Table(4).Byte(field) switch { 0 => Activation.None, 1 => Activation.Relu, _ => Activation.Relu6 });
        string Convolve(int[] axes, bool isDepthwise) =>
            graph.Convolve(input, Constant(inputs[1]), axes, Constant(inputs[2]), Option(1), KeepsSize(), isDepthwise);

        return translated[tensor] = (Operator)codes[operation.Integer(0)].Byte(0) switch
        {
            Operator.Add => Activate(graph.Add(input, Value(inputs[1])), 0),
            Operator.Convolution => Activate(Convolve([0, 3, 1, 2], isDepthwise: false), 3),
            Operator.DepthwiseConvolution => Activate(Convolve([3, 0, 1, 2], isDepthwise: true), 4),
            Operator.Logistic => graph.Sigmoid(input),
            Operator.MaxPool => Activate(graph.MaxPool(input, Option(3), Option(1), KeepsSize()), 5),
            Operator.Reshape => graph.Reshape(input, Shape(tensor)),
            Operator.ResizeBilinear => graph.Upsample(input),
            Operator.Pad => graph.Pad(input, ChannelsFirst(MemoryMarshal.Cast<byte, int>(Data(inputs[1])))),
            var other => throw new NotSupportedException($"TensorFlow Lite's operator {other} is not translated."),
        };
    }

    private static int[] ChannelsFirst(ReadOnlySpan<int> pairs) =>
        [pairs[0], pairs[6], pairs[2], pairs[4], pairs[1], pairs[7], pairs[3], pairs[5]];

    private Weights Constant(int tensor)
    {
        if (producers.TryGetValue(tensor, out var dequantize))
            return Constant(dequantize.Integers(1)[0]);
        return tensors[tensor].Byte(1) == HalfType
            ? Weights.FromHalves(Data(tensor), Shape(tensor))
            : new(MemoryMarshal.Cast<byte, float>(Data(tensor)).ToArray(), Shape(tensor));
    }

    private int[] Shape(int tensor) => tensors[tensor].Integers(0);

    private ReadOnlySpan<byte> Data(int tensor) => buffers[tensors[tensor].Integer(2)].Bytes(0);
}
