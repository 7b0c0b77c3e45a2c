"""The pictures of a Harder--Narasimhan polygon, a density function and a stable region."""

from itertools import pairwise
from typing import Any

from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text

_GREY = "#555555"


def polygon_plot(vertices: list[tuple[Any, Any]], relative: bool, color: Any, options: dict[str, Any]) -> Any:
    from matplotlib.ticker import MaxNLocator

    rank, degree = vertices[-1]
    shear = degree / rank if relative else 0
    points = [(r, d - shear * r) for r, d in vertices]
    heights = [height for _, height in points]
    span = max(heights) - min(heights) or 1

    def label(words: str, start: tuple[Any, Any], end: tuple[Any, Any], side: int, shade: Any) -> Any:
        """Words above (``side`` is 1) or below (-1) the middle of an edge, running away from it."""
        rise = side * (end[1] - start[1])
        position = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2 + side * span / 40)
        return text(
            words,
            position,
            color=shade,
            fontsize=12,
            horizontal_alignment="right" if rise > 0 else "left" if rise < 0 else "center",
            vertical_alignment="bottom" if side > 0 else "top",
        )

    picture = polygon2d(points, color=color, alpha=0.12, thickness=0)
    picture += line2d([points[0], points[-1]], color=_GREY, linestyle="--")
    picture += line2d(points, color=color, thickness=2)
    picture += point2d(points, color=color, size=40, zorder=3)
    for ((r, d), (s, e)), edge in zip(pairwise(vertices), pairwise(points), strict=True):
        picture += label(f"${(e - d) / (s - r)}$", *edge, 1, color)
    picture += label(rf"$\mu = {degree / rank}$", points[0], points[-1], -1, _GREY)

    picture.set_aspect_ratio("automatic")
    picture.set_axes_range(-rank / 20, rank * 21 / 20, min(heights) - span / 8, max(heights) + span / 8)
    # Sage keeps the options of `show` here, and has no method to set them.
    picture._extra_kwds = {
        "frame": True,
        "axes": False,
        "axes_labels": ["rank", r"degree $-\ \mu\,\cdot$ rank" if relative else "degree"],
        "axes_labels_size": 1.2,
        "ticks": [MaxNLocator(integer=True), MaxNLocator(integer=not relative)],
        "figsize": [6, 4],
        **options,
    }
    return picture


def density_plot(lower: list[Any], upper: list[Any], color: Any, options: dict[str, Any]) -> Any:
    settled = lower == upper
    picture = polygon2d(lower, color=color, alpha=0.12, thickness=0)
    picture += line2d(lower, color=color, thickness=2, legend_label=None if settled else "lower bound")
    picture += point2d(lower, color=color, size=40, zorder=3)
    if not settled:
        picture += line2d(upper, color=_GREY, linestyle="--", legend_label="upper bound")
        picture.set_legend_options(font_weight="normal")
    picture.set_aspect_ratio("automatic")
    picture._extra_kwds = {
        "frame": True,
        "axes": False,
        "axes_labels": ["degree / $q$", "Hilbert-Kunz density"],
        "axes_labels_size": 1.2,
        "figsize": [6, 4],
        **options,
    }
    return picture


def region_plot(drawing: dict[str, Any], color: Any, options: dict[str, Any]) -> Any:
    """The library gives every shape, in the unit square."""
    picture = polygon2d(drawing["corners"], fill=False, color=_GREY, thickness=1, zorder=2)
    # What is not settled is opaque, so that nothing under it passes for proved.
    for key, shade, alpha, name in ("stable", color, 0.3, "stable"), ("unsettled", "#f3e3b2", 1, "not settled"):
        for index, shape in enumerate(drawing[key]):
            picture += polygon2d(shape, color=shade, alpha=alpha, thickness=0, legend_label=None if index else name)
    for index, wall in enumerate(drawing["walls"]):
        picture += line2d(wall, color="#b3261e", thickness=2, legend_label=None if index else "wall")
    for x, y, words in drawing["labels"]:
        # Each label stands at a corner, and moves outwards.
        picture += text(words, (x + (x - 0.5) / 10, y + (y - 0.5) / 10), color="black", fontsize=12)
    picture.set_axes_range(-0.1, 1.55, -0.1, 1.1)
    picture.set_legend_options(loc="upper right", shadow=False, handlelength=1.5, font_weight="normal")
    picture._extra_kwds = {"axes": False, "aspect_ratio": 1, "figsize": [5.5, 4], **options}
    return picture
