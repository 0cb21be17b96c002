namespace MultiRdpg.Monitor.Tests.Operations;

public sealed class RulesTests
{
    [Fact]
    public async Task Rules_InPromtool_PassTheirUnitTests() =>
        Assert.Contains("SUCCESS", await Checkout.PassAsync("promtool", ["test", "rules", "config/prometheus/rules.test.yml"]));

    [Fact]
    public async Task PrometheusConfiguration_InPromtool_LoadsTheRules() => Assert.Contains(
        "14 rules found",
        await Checkout.PassAsync("promtool", ["check", "config", "--lint-fatal", "config/prometheus/prometheus.yml"]));

    [Fact]
    public void Rules_Each_LinkToTheirOwnRunbookEntry()
    {
        var rules = Checkout.ParseYaml(Checkout.Read("config/prometheus/rules.yml"))[0]["groups"]![0]!["rules"]!.AsArray();
        var entries = Checkout.Read("docs/runbook.md").Split('\n')
            .Where(line => line.StartsWith("## ", StringComparison.Ordinal));

        Assert.Equal(rules.Select(rule => $"## {rule!["alert"]}"), entries);
        Assert.All(rules, rule => Assert.EndsWith(
            $"docs/runbook.md#{rule!["alert"]}".ToLowerInvariant(), (string?)rule["annotations"]!["runbook_url"]));
    }
}
