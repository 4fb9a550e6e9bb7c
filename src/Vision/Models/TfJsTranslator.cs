using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace VipLive.Vision;

/// <summary>Translates MoveNet from a TensorFlow.js graph to ONNX, from its normalised input to the wanted heads.</summary>
internal sealed class TfJsTranslator
{
    private const string Scope = "StatefulPartitionedCall/";

    private readonly OnnxGraph graph = new();
    private readonly Dictionary<string, string> translated = [];
    private readonly Dictionary<string, Weights> constants = [];
    private readonly Dictionary<string, JsonNode> nodes;

    private TfJsTranslator(JsonNode model, ReadOnlySpan<byte> data)
    {
        nodes = Items(model["modelTopology"]!["node"]).ToDictionary(node => (string)node["name"]!);
        translated[Scope + "sub_1"] = graph.Picture(side: null, 1 / 127.5f, -1);
        foreach (var entry in Items(model["weightsManifest"]).SelectMany(group => Items(group["weights"])))
        {
            int[] shape = [.. Items(entry["shape"]).Select(length => (int)length)];
            var isHalf = entry["quantization"] is not null;
            var bytes = shape.Aggregate(isHalf ? 2 : 4, (product, length) => product * length);
            if (isHalf)
                constants[(string)entry["name"]!] = Weights.FromHalves(data[..bytes], shape);
            data = data[bytes..];
        }
    }

    public static byte[] Translate(byte[] json, byte[] data, IEnumerable<string> heads)
    {
        var translator = new TfJsTranslator(JsonNode.Parse(json)!, data);
        return translator.graph.Finish([.. heads.Select(head => translator.Value($"{Scope}{head}/BiasAdd"))]);
    }

    private static IEnumerable<JsonNode> Items(JsonNode? list) => list?.AsArray().OfType<JsonNode>() ?? [];

    private static string Decode(JsonNode? text) => Encoding.ASCII.GetString(Convert.FromBase64String((string)text!));

    private string Value(string name)
    {
        if (translated.TryGetValue(name, out var known))
            return known;

        // Inputs that start with ^ only order the execution.
        var node = nodes[name];
        string[] inputs = [.. Items(node["input"]).Select(input => (string)input!).Where(input => !input.StartsWith('^'))];
        return translated[name] = (string)node["op"]! switch
        {
            "_FusedConv2D" => Convolve(inputs, node["attr"]!, isDepthwise: false),
            "FusedDepthwiseConv2dNative" or "DepthwiseConv2dNative" => Convolve(inputs, node["attr"]!, isDepthwise: true),
            "AddV2" => graph.Add(Value(inputs[0]), Value(inputs[1])),
            "ResizeBilinear" => graph.Upsample(Value(inputs[0])),
            var other => throw new NotSupportedException($"TensorFlow's operator {other} is not translated."),
        };
    }

    private string Convolve(string[] inputs, JsonNode attributes, bool isDepthwise)
    {
        var layer = graph.Convolve(
            Value(inputs[0]),
            constants[inputs[1]],
            isDepthwise ? [2, 3, 0, 1] : [3, 2, 0, 1],
            inputs.Length > 2 ? constants[inputs[2]] : null,
            int.Parse((string)attributes["strides"]!["list"]!["i"]![1]!, CultureInfo.InvariantCulture),
            Decode(attributes["padding"]!["s"]) == "SAME",
            isDepthwise);
        var fused = Items(attributes["fused_ops"]?["list"]?["s"]).Select(Decode).LastOrDefault();
        return graph.Activate(layer, fused switch { "Relu" => Activation.Relu, "Relu6" => Activation.Relu6, _ => Activation.None });
    }
}
