"""A dot plot in SVG: a row for each program, and ratios on a log scale."""

import math
from html import escape

WIDTH, LEFT, RIGHT, TOP, ROW = 760, 120, 30, 70, 26

# Each series differs in both color and shape.
COLORS = ("#d55e00", "#0072b2", "#56b4e9", "#009e73", "#e69f00", "#333333")
SHAPES = ((4, 45), (16, 0), (3, 30), (3, 90), (4, 0), (5, 54))


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return (f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}">'
            f"{escape(words)}</text>")


def mark(x: float, y: float, series: int) -> str:
    corners, degrees = SHAPES[series]
    angles = (math.radians(degrees + 360 * i / corners) for i in range(corners))
    points = " ".join(f"{x + 5.5 * math.cos(angle):.1f},{y + 5.5 * math.sin(angle):.1f}"
                      for angle in angles)
    return f'<polygon points="{points}" fill="{COLORS[series]}"/>'


def dot_plot(rows: dict[str, dict[str, float]], series: list[str], title: str) -> str:
    values = [value for row in rows.values() for value in row.values()]
    low, high = min(1, *values) / 1.2, max(2, *values) * 1.2
    bottom = TOP + ROW * len(rows)

    def x_of(value: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * math.log(value / low, high / low)

    parts = [f'<rect width="{WIDTH}" height="{bottom + 35}" fill="white"/>',
             text(LEFT, 18, title)]
    for i, name in enumerate(series):
        parts += [mark(LEFT + 6 + 104 * i, 46, i), text(LEFT + 16 + 104 * i, 46, name)]
    for i, name in enumerate(rows):
        if i % 2 == 0:
            parts.append(f'<rect x="{LEFT}" y="{TOP + ROW * i}" height="{ROW}" '
                         f'width="{WIDTH - LEFT - RIGHT}" fill="#f3f3f3"/>')
        parts.append(text(LEFT - 8, TOP + ROW * (i + 0.5), name, "end"))
    for tick in (digit * 10**power for power in range(5) for digit in (1, 2, 5)):
        if tick < high:
            parts += [f'<rect x="{x_of(tick):.1f}" y="{TOP}" width="1" '
                      f'height="{bottom - TOP}" fill="#cccccc"/>',
                      text(x_of(tick), bottom + 14, f"{tick}×", "middle")]
    for i, row in enumerate(rows.values()):
        for name, value in row.items():
            # Staggered, so that equal values stay visible.
            kind = series.index(name)
            parts.append(mark(x_of(value), TOP + ROW * i + 7 + 4 * (kind % 4), kind))
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" '
        f'height="{bottom + 35}" font-family="sans-serif" font-size="13">',
        *parts, "</svg>\n"])
