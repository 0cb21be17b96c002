namespace MultiRdpg.Monitor.Tests.Operations;

public sealed class DashboardTests
{
    private static readonly string Dashboard = Checkout.Read("config/grafana/dashboard.json");

    [Fact]
    public async Task Dashboard_AsShipped_PassesGrafanasSchema()
    {
        var result = await Checkout.CheckSchemasAsync("dashboard", Dashboard);

        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        Assert.Contains("ok dashboard", result.OutputLines);
    }

    [Fact]
    public async Task Dashboard_WithMisspeltKeys_FailsGrafanasSchema()
    {
        var misspelt = Dashboard.Replace("gridPos", "gridPlace").Replace("legendFormat", "legend");

        var result = await Checkout.CheckSchemasAsync("dashboard", misspelt);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("\"gridPlace\"", result.Output);
        Assert.Contains("\"legend\"", result.Output);
    }
}
