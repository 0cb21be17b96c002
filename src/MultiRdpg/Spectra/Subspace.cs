using System.Runtime.InteropServices;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Spectra;

/// <summary>
/// A small orthonormal basis V that grows, with each operator's image Mᵏ·V and projection VᵀMᵏV. Inside it a problem
/// on n nodes is a small dense one, and the images tell, without a further product, which directions it still lacks.
/// </summary>
internal sealed class Subspace : IDisposable
{
    /// <summary>Images with more rows than this are the bulk of the memory, so callers restart as early as they can.</summary>
    public const long ManyRows = 1 << 19;

    private readonly IOperator[] _operators;
    private readonly int _nodeCount;
    private readonly int _capacity;
    private readonly bool _parallel;
    private readonly CancellationToken _cancellationToken;
    private readonly List<Panel>[] _images;
    private List<Panel> _basis = [];
    private ImageSums? _firstImages;

    /// <param name="operators">The K matrices.</param>
    /// <param name="nodeCount">Their size, n.</param>
    /// <param name="capacity">The most columns that the basis will have.</param>
    /// <param name="parallel">Whether to spread large operators over the cores. It does not change any result.</param>
    /// <param name="cancellationToken">Checked before each operator's products.</param>
    public Subspace(IOperator[] operators, int nodeCount, int capacity, bool parallel, CancellationToken cancellationToken)
    {
        _operators = operators;
        (_nodeCount, _capacity) = (nodeCount, capacity);
        _images = Array.ConvertAll(operators, _ => new List<Panel>());
        _parallel = parallel && operators.Sum(item => item.Work) > Cores.WorkWorthThreads;
        _cancellationToken = cancellationToken;
        Projections = new Projections(operators.Length, capacity);
    }

    public Projections Projections { get; }

    /// <summary>
    /// Whether to keep the images. Without them the memory does not grow with K, but <see cref="Images"/> is an estimate
    /// after the first growth, and costs a product after a later one.
    /// </summary>
    public bool KeepsImages { get; init; } = true;

    public int Size => Projections.Size;

    public bool HasRoomFor(int columns) => Size + columns <= _capacity;

    /// <summary>Adds what is new in the candidates, which are disposed. False if nothing was.</summary>
    public bool Grow(List<Panel> candidates)
    {
        var old = _basis.Count;
        foreach (var panel in candidates)
        {
            if (Orthonormal.Extend(_basis, panel) is { } added)
            {
                _basis.Add(added);
            }
        }

        if (_basis.Count == old)
        {
            return false;
        }

        ForgetFirstImages();
        if (KeepsImages || old > 0)
        {
            Cores.For(_operators.Length, Threads(_basis[old]), k => Panel.Dispose(Project(k, old)), _cancellationToken);
        }
        else
        {
            _firstImages = new(_basis, _nodeCount, _operators.Length);
            Cores.InOrder(_operators.Length, Threads(_basis[old]), k => Project(k, old), (k, images) =>
            {
                _firstImages.Add(k, _operators[k].Rows, images, Projections);
                Panel.Dispose(images);
            }, _cancellationToken);
        }

        Projections.Size = _basis.Sum(panel => panel.Columns);
        return true;
    }

    /// <summary>The columns Σₖ weights[k][j]·Mᵏ·V·y[j]. Their parts outside V are the residuals.</summary>
    public List<Panel> Images(double[][] y, double[][] weights)
    {
        if (_firstImages is not null)
        {
            return _firstImages.Combine(y, weights);
        }

        var sums = Zeros(_nodeCount, y.Length);
        if (KeepsImages)
        {
            for (var k = 0; k < _operators.Length; k++)
            {
                AddCombination(sums, _operators[k].Rows, _images[k], y, weights[k]);
            }

            return sums;
        }

        var sources = Combine(_basis, _nodeCount, y);
        double[][] each = [.. y.Select((_, j) => y.Select((_, i) => i == j ? 1.0 : 0).ToArray())];
        Cores.InOrder(_operators.Length, Threads(sources[0]), k => Apply(k, sources), (k, images) =>
        {
            AddCombination(sums, _operators[k].Rows, images, each, weights[k]);
            Panel.Dispose(images);
        }, _cancellationToken);
        Panel.Dispose(sources);
        return sums;
    }

    /// <summary>The columns sources·y[j].</summary>
    public static List<Panel> Combine(List<Panel> sources, int length, double[][] y)
    {
        var targets = Zeros(length, y.Length);
        AddCombination(targets, null, sources, y, null);
        return targets;
    }

    /// <summary>The columns V·y[j], with a row for each node.</summary>
    public double[][] Expand(double[][] y) => Panel.Release(Combine(_basis, _nodeCount, y));

    /// <summary>The squared length of each column's part outside V.</summary>
    public double[] Outside(List<Panel> panels)
    {
        List<double> lengths = [];
        var cells = new double[PanelProduct.Cells];
        foreach (var panel in panels)
        {
            PanelProduct.Inner(panel, null, panel, cells);
            var squared = Enumerable.Range(0, Panel.Width).Select(j => cells[j * (Panel.Width + 1)]).ToArray();
            foreach (var known in _basis)
            {
                PanelProduct.Inner(known, null, panel, cells);
                for (var cell = 0; cell < cells.Length; cell++)
                {
                    squared[cell % Panel.Width] -= cells[cell] * cells[cell];
                }
            }

            lengths.AddRange(squared.AsSpan(0, panel.Columns));
        }

        return [.. lengths];
    }

    /// <summary>Cuts the basis down to the span of the given columns, and rewrites them in the new coordinates.</summary>
    public void Restart(double[][] keep)
    {
        ForgetFirstImages();
        var y = Orthonormal.Basis(keep);
        Cores.For(
            KeepsImages ? _operators.Length : 0, _parallel, k => _images[k] = Replace(_images[k], _operators[k].RowCount, y),
            _cancellationToken);
        _basis = Replace(_basis, _nodeCount, y);
        Projections.Restrict(y);

        var rewritten = Array.ConvertAll(keep, column => Array.ConvertAll(y, axis => Dense.Dot(axis, column)));
        for (var j = 0; j < keep.Length; j++)
        {
            Array.Clear(keep[j]);
            rewritten[j].CopyTo(keep[j], 0);
        }
    }

    public void Dispose()
    {
        ForgetFirstImages();
        Panel.Dispose(_images.SelectMany(images => images).Concat(_basis));
    }

    private static List<Panel> Zeros(int length, int columns)
    {
        List<Panel> panels = [];
        for (var first = 0; first < columns; first += Panel.Width)
        {
            panels.Add(new Panel(length, Math.Min(Panel.Width, columns - first)));
        }

        return panels;
    }

    private static List<Panel> Replace(List<Panel> sources, int length, double[][] y)
    {
        var targets = Combine(sources, length, y);
        Panel.Dispose(sources);
        return targets;
    }

    private static void AddCombination(List<Panel> targets, int[]? map, List<Panel> sources, double[][] y, double[]? weights)
    {
        Span<float> coefficients = stackalloc float[PanelProduct.Cells];
        for (var t = 0; t < targets.Count; t++)
        {
            var offset = 0;
            foreach (var source in sources)
            {
                coefficients.Clear();
                for (var j = 0; j < targets[t].Columns; j++)
                {
                    var column = (t * Panel.Width) + j;
                    for (var i = 0; i < source.Columns; i++)
                    {
                        coefficients[(i * Panel.Width) + j] = (float)(y[column][offset + i] * (weights?[column] ?? 1));
                    }
                }

                PanelProduct.AddTo(targets[t], map, source, coefficients);
                offset += source.Columns;
            }
        }
    }

    private void ForgetFirstImages()
    {
        _firstImages?.Dispose();
        _firstImages = null;
    }

    private int Threads(Panel source) =>
        _parallel ? Cores.FreeFor(_operators.Max(item => item.ScratchBytes(source.Columns))) : 1;

    private List<Panel> Apply(int k, List<Panel> sources)
    {
        var images = sources.ConvertAll(source => new Panel(_operators[k].RowCount, source.Columns));
        _operators[k].Apply(CollectionsMarshal.AsSpan(sources), CollectionsMarshal.AsSpan(images));
        return images;
    }

    /// <summary>Applies operator k to the panels from <paramref name="old"/> on, and extends its projection.</summary>
    /// <returns>The images that are not kept.</returns>
    private List<Panel> Project(int k, int old)
    {
        var images = KeepsImages ? _images[k] : [];
        images.AddRange(Apply(k, _basis[old..]));

        // Images are approximate, so the two halves of Z differ a little. The half from the older images is kept,
        // because they are the ones that proposed the new directions.
        Span<double> cells = stackalloc double[PanelProduct.Cells];
        var dropped = _basis.Count - images.Count;
        for (int p = old, row = Size; p < _basis.Count; row += _basis[p++].Columns)
        {
            for (int q = 0, column = 0; q <= p; column += _basis[q++].Columns)
            {
                var (panel, image, down, across) = q >= dropped ? (p, q, Panel.Width, 1) : (q, p, 1, Panel.Width);
                PanelProduct.Inner(_basis[panel], _operators[k].Rows, images[image - dropped], cells);
                for (var i = 0; i < _basis[p].Columns; i++)
                {
                    for (var j = 0; j < (q == p ? i + 1 : _basis[q].Columns); j++)
                    {
                        Projections.Set(k, row + i, column + j, cells[(i * down) + (j * across)]);
                    }
                }
            }
        }

        return KeepsImages ? [] : images;
    }
}
