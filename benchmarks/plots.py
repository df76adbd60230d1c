"""The two plots."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator


def cactus(solved, limit, path):
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (tool, seconds), marker in zip(solved.items(), "osD^vP", strict=False):
        axes.plot(range(1, len(seconds) + 1), sorted(seconds), marker=marker, label=tool)
    axes.set(xlabel=f"instances solved within {limit:g} s", ylabel="seconds", yscale="log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110)


def calls(panels, splits, path):
    figure = Figure(figsize=(9, 4), layout="constrained")
    for axes, (label, points) in zip(
        figure.subplots(1, 2, sharey=True), panels.items(), strict=True
    ):
        for name in next(iter(points.values())):
            line = {x: values[name] for x, values in points.items() if values[name] >= 1}
            axes.plot(list(line), list(line.values()), "o-" if name in splits else "--", label=name)
        axes.set_xscale("log", base=2)
        axes.set(xlabel=label, ylabel="oracle calls", yscale="log")
        axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110)
