using System.CommandLine;
using System.CommandLine.Completions;
using Google.Protobuf.Reflection;
using VipLive.Formats;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Cli.Tests.Compatibility;

/// <summary>What programs can rely on in this build, as one line for each thing that could be broken by itself.</summary>
internal static class Surface
{
    public static IEnumerable<string> Lines() =>
    [
        .. Application.CreateCommands().Subcommands.Where(command => !command.Hidden).SelectMany(Describe),
        .. TrackingMethods.ByName.Keys.Select(name => $"method {name}"),
        .. ExportFormat.Words.Select(word => $"export-format {word}"),
        .. SessionVocabulary.Lines(),
        .. ProtoFiles().OrderBy(file => file.Name, StringComparer.Ordinal).SelectMany(Describe),
    ];

    public static IEnumerable<FileDescriptor> ProtoFiles() => typeof(V1.PoseFrame).Assembly.GetTypes()
        .Select(type => type.GetProperty("Descriptor")?.GetValue(null))
        .OfType<FileDescriptor>();

    private static IEnumerable<string> Describe(Command command)
    {
        // What is required stands in the command's own line, since requiring more breaks every caller.
        var required = command.Options.Where(option => option.Required).Select(option => option.Name);
        yield return string.Join(' ', ["command", command.Name, .. command.Arguments.Select(Describe), .. required]);
        foreach (var option in command.Options)
        {
            var kind = option.ValueType == typeof(bool) ? "" : option.Arity.MaximumNumberOfValues > 1 ? " VALUES" : " VALUE";
            var usual = option.HasDefaultValue && kind.Length > 0 ? Invariant($" = {option.GetDefaultValue()}") : "";
            yield return $"option {command.Name} {option.Name}{kind}{usual}";
            foreach (var word in option.ValueType == typeof(string) ? option.GetCompletions(CompletionContext.Empty) : [])
                yield return $"word {command.Name} {option.Name} {word.Label}";
        }
    }

    private static string Describe(Argument argument) =>
        argument.Arity.MinimumNumberOfValues == 0 ? "[PATH]" : argument.Arity.MaximumNumberOfValues > 1 ? "PATH..." : "PATH";

    // Generated code is named after the file and its options, so moving a type breaks clients too.
    private static IEnumerable<string> Describe(FileDescriptor file) =>
    [
        $"proto {file.Name} {file.Package} {file.GetOptions()}",
        .. from service in file.Services
           from call in service.Methods
           select $"rpc {service.Name}/{call.Name} {Stream(call.IsClientStreaming)}{call.InputType.Name} -> "
               + $"{Stream(call.IsServerStreaming)}{call.OutputType.Name} in {Path.GetFileName(file.Name)}",
        .. file.MessageTypes.SelectMany(Describe),
        .. file.EnumTypes.SelectMany(Describe),
    ];

    private static IEnumerable<string> Describe(MessageDescriptor message) =>
    [
        $"message {Name(message)} in {Path.GetFileName(message.File.Name)}",
        .. message.Fields.InFieldNumberOrder().Select(Describe),
        .. message.NestedTypes.SelectMany(Describe),
        .. message.EnumTypes.SelectMany(Describe),
    ];

    private static string Describe(FieldDescriptor field)
    {
        var label = field.IsRepeated ? "repeated "
            : field.RealContainingOneof is { } oneof ? $"oneof({oneof.Name}) "
            : field.ContainingOneof is null ? "" : "optional ";
        var type = field.FieldType switch
        {
            FieldType.Message => Name(field.MessageType),
            FieldType.Enum => Name(field.EnumType),
            var scalar => scalar.ToString().ToLowerInvariant(),
        };
        return Invariant($"field {Name(field)} = {field.FieldNumber} {label}{type}");
    }

    private static IEnumerable<string> Describe(EnumDescriptor type) =>
    [
        $"enum {Name(type)} in {Path.GetFileName(type.File.Name)}",
        .. type.Values.Select(value => Invariant($"value {Name(value)} = {value.Number}")),
    ];

    private static string Name(IDescriptor descriptor) => descriptor.FullName.Replace("viplive.v1.", "", StringComparison.Ordinal);

    private static string Stream(bool isStreaming) => isStreaming ? "stream " : "";
}
