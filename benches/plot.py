"""Draws times on logarithmic axes, as SVG."""

import math
from collections.abc import Iterator
from html import escape

# The points (size, seconds) of each named line.
Chart = dict[str, list[tuple[int, float]]]

WIDTH, HEIGHT = 420, 300
LEFT, RIGHT, TOP, BOTTOM = 64, 20, 50, 44
COLOURS = ["#0072b2", "#d55e00"]


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def _line(points: list[tuple[float, float]], colour: str, width: float) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _panel(variable: str, chart: Chart) -> Iterator[str]:
    sizes = sorted({size for points in chart.values() for size, _ in points})
    times = [math.log10(seconds) for points in chart.values() for _, seconds in points]
    low, high = math.floor(min(times)), math.floor(max(times)) + 1

    def x(size: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * math.log(size / sizes[0]) / math.log(sizes[-1] / sizes[0])

    def y(seconds: float) -> float:
        return TOP + (HEIGHT - TOP - BOTTOM) * (high - math.log10(seconds)) / (high - low)

    for power in range(low, high + 1):
        yield _line([(LEFT, y(10**power)), (WIDTH - RIGHT, y(10**power))], "#ddd", 1)
        yield _text(LEFT - 10, y(10**power) + 4, f"{10**power} s" if power >= 0 else f"{10 ** (power + 3):g} ms", "end")
    labelled = -math.inf
    for size in sizes:
        if x(size) - labelled > 24:
            labelled = x(size)
            yield _text(labelled, HEIGHT - BOTTOM + 17, str(size))
    yield _text((LEFT + WIDTH - RIGHT) / 2, HEIGHT - 9, variable)
    for index, (name, points) in enumerate(chart.items()):
        colour, top = COLOURS[index % len(COLOURS)], 16 + 16 * index
        yield _line([(x(size), y(seconds)) for size, seconds in points], colour, 2)
        for size, seconds in points:
            yield f'<circle cx="{x(size):.1f}" cy="{y(seconds):.1f}" r="3" fill="{colour}"/>'
        yield _line([(LEFT, top), (LEFT + 18, top)], colour, 2)
        yield _text(LEFT + 24, top + 4, name, "start")


def draw(charts: dict[str, Chart]) -> str:
    """One panel for each variable, two abreast."""
    width, height = 2 * WIDTH, HEIGHT * math.ceil(len(charts) / 2)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="12" fill="#222">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
    ]
    for index, (variable, chart) in enumerate(charts.items()):
        lines.append(f'<g transform="translate({index % 2 * WIDTH},{index // 2 * HEIGHT})">')
        lines += [*_panel(variable, chart), "</g>"]
    return "\n".join([*lines, "</svg>\n"])
