namespace MultiRdpg.Reports.Drawing;

/// <summary>One page of a long list.</summary>
/// <param name="Asked">The page that was asked for, from 1. One beyond either end gives that end.</param>
/// <param name="Total">The items of all pages.</param>
/// <param name="Size">The items of one.</param>
internal readonly record struct Pager(int Asked, int Total, int Size)
{
    public int Pages => Math.Max(1, (Total + Size - 1) / Size);

    public int Number => Math.Clamp(Asked, 1, Pages);

    public int Skip => (Number - 1) * Size;

    public IEnumerable<T> Of<T>(IEnumerable<T> all) => all.Skip(Skip).Take(Size);

    public void Write(Markup page, Func<int, string> addressOf)
    {
        if (Pages > 1)
        {
            page.Add($"""<nav class="pager">Page {Number:N0} of {Pages:N0} """);
            if (Number > 1)
            {
                page.Add($"{Markup.Link(addressOf(Number - 1), "Previous")} ");
            }

            if (Number < Pages)
            {
                page.Add($"{Markup.Link(addressOf(Number + 1), "Next")}");
            }

            page.Add($"</nav>");
        }
    }
}
