using System.Text;
using System.Text.RegularExpressions;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats.Tests;

/// <summary>Files laid out as sensors, phones and detectors write them, read as <c>init</c> finds them.</summary>
public sealed class FieldFilesTests : ImportTest
{
    [Theory]
    [InlineData("mvnx", "Pelvis", true)]
    [InlineData("phyphox", "phyphox", false)]
    [InlineData("sensor-logger", "pelvis", true)]
    [InlineData("sensor-logger", "extra-column", false)]
    [InlineData("witmotion-app-text", "WT901BLE68(00:00:00:00:00:01)", true)]
    [InlineData("witmotion-sd-card", "WIT1", true)]
    public void A_file_that_was_made_from_a_take_gives_its_samples(string set, string name, bool hasAcceleration)
    {
        var samples = Survey(set).Sensors.Single(sensor => sensor.Name == name).Samples;
        Assert.Equal(180, samples.Length);
        foreach (var (index, (wanted, found)) in Walk().Zip(samples).Index())
        {
            Assert.Equal(index / 60.0, found.TimeSeconds, 1e-3);
            Near.Equal(wanted.ZUpFromSensor, found.ZUpFromSensor, 1e-3);
            Assert.Equal(hasAcceleration, found.SpecificForce is not null);
            Near.Equal(wanted.SpecificForce!.Value, found.SpecificForce ?? wanted.SpecificForce.Value, 0.02);
        }
    }

    [Theory]
    [InlineData("pelvis", false)]
    [InlineData("logfile", true)]
    public void Raw_readings_get_the_tilt_of_their_take(string name, bool lacksNorth)
    {
        var sensor = Survey("raw-without-orientation").Sensors.Single(sensor => sensor.Name == name);
        Assert.Equal((180, lacksNorth), (sensor.Samples.Length, sensor.LacksNorth));
        Assert.Equal(179 / 60.0, sensor.Samples[^1].TimeSeconds, 1e-3);
        Near.Equal(new(0.038096, -0.010036, 0.011428), sensor.Samples[0].Raw!.AngularVelocity, 1e-5);
        Assert.All(Walk().Zip(sensor.Samples), pair => Assert.InRange(
            (pair.First.ZUpFromSensor.Inverse() * Vector3D.UnitZ)
                .AngleTo(pair.Second.ZUpFromSensor.Inverse() * Vector3D.UnitZ),
            0,
            double.DegreesToRadians(5)));
    }

    [Fact]
    public void Both_of_APDMs_layouts_give_every_Opal()
    {
        var sensors = Survey("apdm-csv").Sensors.ToDictionary(sensor => sensor.Name);
        Assert.Equal(
            ["Lumbar", "Right Ankle", "Left Ankle", "Left Foot", "Chest", "Right Foot", "Static", "Upper", "Middle",
                "Lower"],
            sensors.Keys);
        var upper = sensors["Upper"].Samples;
        Assert.Equal((256, 0.007457625), (upper.Length, upper[0].TimeSeconds));
        Near.Equal(new(0.438431, 0.557344, 0.440308, -0.550704), upper[0].ZUpFromSensor, 1e-3);
        Near.Equal(new(-9.790, 0.061, -0.085), upper[0].SpecificForce!.Value, 1e-3);

        var lumbar = sensors["Lumbar"].Samples;
        Assert.Equal([0, 1, 2], lumbar.Select(sample => Math.Round(128 * sample.TimeSeconds, 2)));
        Near.Equal(new(0.0179, 0.657865, 0.06063, -0.750478), lumbar[0].ZUpFromSensor, 1e-3);
        Near.Equal(new(-9.983, -2.451, 0.516), lumbar[0].SpecificForce!.Value, 1e-3);
    }

    [Fact]
    public void MT_Manager_with_spaces_has_the_samples_of_its_twin()
    {
        var survey = Survey("mt-manager-spaces");
        var sensor = Assert.Single(survey.Sensors);
        Assert.Contains("same samples", survey.PassedOver["MT2022_ACC_GYRO_ROT_MAT_SPACE_00B42D4B.txt"]);
        Assert.Equal((5, true), (sensor.Samples.Length, sensor.LacksRate));
        Near.Equal(new(-0.52913, 0.004539, 0.002454, 0.848525), sensor.Samples[0].ZUpFromSensor, 1e-3);
        Near.Equal(new(0.074225, -0.040975, 9.922524), sensor.Samples[0].SpecificForce!.Value);
    }

    [Theory]
    [InlineData("alphapose", "coco17", 60)]
    [InlineData("deeplabcut", "coco17", 60)]
    [InlineData("coco-wholebody", "coco133", 20)]
    public void Numbered_keypoints_are_drafted_and_read(string set, string layout, int count)
    {
        var folder = SharedData.Locate($"data/field-files/{set}");
        var draft = SessionDraft.Make(folder, _ => "1.75");
        Assert.Equal(["size", "rate_hz"], draft.BlankKeys);
        Assert.Equal(["Passed over expected.md: In no format that is read."], draft.PassedOver);

        const string Imu = "\n[[imus]]\nid = 'i'\nsubject = 'subject'\nsegment = 'pelvis'\ndriver = 'grpc'\n";
        var filled = draft.Text.Replace("size = \"?\"", "size = [1920, 1080]").Replace("\"?\"", "30") + Imu;
        var take = TakeReader.Read(SessionFile.Parse(filled, Path.Combine(folder, "session.toml")));
        var frames = take.KeypointFrames[0];
        var camera = take.Session.Cameras[0];
        Assert.Equal((layout, count, (count - 1) / 30.0), (camera.Layout.Name, frames.Length, frames[^1].TimeSeconds));
        Assert.Equal(
            new(1215.2f, 381.6f, 0.78f), frames[0].People[0].Keypoints[camera.Layout.IndexOf(Landmark.LeftShoulder)]);
        Assert.Equal(
            new(1168.7f, 642.1f, 0.79f), frames[0].People[0].Keypoints[camera.Layout.IndexOf(Landmark.RightAnkle)]);
    }

    [Theory]
    [InlineData("apdm-csv", "imuData01.csv")]
    [InlineData("apdm-csv", "apdm_format7.csv")]
    [InlineData("phyphox", "Orientation.csv")]
    [InlineData("raw-without-orientation", "pelvis.txt")]
    [InlineData("sensor-logger/pelvis", "*.csv")]
    [InlineData("witmotion-app-text", "*.txt")]
    [InlineData("deeplabcut", "*.csv")]
    [InlineData("alphapose", "*.json")]
    [InlineData("mvnx", "*.mvnx")]
    public void A_text_format_reads_alike_however_it_is_saved(string set, string pattern)
    {
        string Read(Encoding encoding, Func<string, string> change)
        {
            foreach (var path in Directory.GetFiles(SharedData.Locate($"data/field-files/{set}"), pattern))
                File.WriteAllText(Folder.Locate(Path.GetFileName(path)), change(File.ReadAllText(path)), encoding);
            var survey = new FolderSurvey(Folder.Root);
            var pictures =
                survey.Cameras.Keypoints.SelectMany(found => found.Numbered!.Read(found.Layouts[0], 30, 0).Finish());
            return string.Join('\n', [
                .. survey.Sensors.SelectMany(sensor => sensor.Samples).Select(sample => $"{sample}"),
                .. pictures.SelectMany(frame => frame.People)
                .SelectMany(person => person.Keypoints).Select(point => $"{point}")]);
        }

        var plain = Read(new UTF8Encoding(false), text => text);
        Assert.NotEmpty(plain);
        Assert.Equal(plain, Read(Encoding.UTF8, text => text.ReplaceLineEndings("\r\n")));
        Assert.Equal(plain, Read(Encoding.Unicode, text => text.ReplaceLineEndings("\r")));
        Assert.Equal(plain, Read(Encoding.Latin1, text => text));
        if (set is "alphapose" or "mvnx")
        {
            Assert.Equal(plain, Read(Encoding.UTF8, text => text.ReplaceLineEndings(" ").Replace(", ", ",\n  ")));
            return;
        }

        Assert.Equal(plain, Read(Encoding.UTF8, text => text.Replace(',', '\t')));
        Assert.Equal(plain, Read(Encoding.UTF8, text => Regex.Replace(text, "[,\t]", ";").Replace('.', ',')));
        Assert.Equal(plain, Read(Encoding.UTF8, text => Regex.Replace(text, "[^,\t\r\n]+", "\"$0\"")));
    }

    private ImuSample[] Walk() =>
        ReadImus($"file = '{SharedData.Locate("takes/walk/imu/a-pelvis.csv")}'").ImuSamples[0];

    private static FolderSurvey Survey(string set) => new(SharedData.Locate($"data/field-files/{set}"));
}
