#!/usr/bin/env python3
"""Draw the warm ratios in the output of the peer benchmark: chart.py < OUTPUT > CHART.svg"""

import math
import re
import sys

ROW_HEIGHT = 18
LABEL_WIDTH = 150
DECADE_WIDTH = 100
DECADES = 5


def position(ratio: float) -> float:
    """Where a ratio lies on the logarithmic axis."""
    return LABEL_WIDTH + DECADE_WIDTH * min(max(math.log10(ratio), 0), DECADES)


def text(x: float, y: float, anchor: str, content: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{content}</text>'


def chart(ratios: list[tuple[str, float]]) -> str:
    bottom = (len(ratios) + 1) * ROW_HEIGHT
    width, height = LABEL_WIDTH + DECADES * DECADE_WIDTH + 70, bottom + 2 * ROW_HEIGHT + 8
    style = 'font-family="sans-serif" font-size="12"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" {style}>',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for decade in range(DECADES + 1):
        x = position(10**decade)
        parts.append(f'<path d="M{x:.0f} 8V{bottom}" stroke="#ccc"/>')
        parts.append(text(x, bottom + 14, "middle", f"{10**decade:,}x"))
    for row, (name, ratio) in enumerate(ratios, start=1):
        y, end = row * ROW_HEIGHT, position(ratio)
        parts.append(text(LABEL_WIDTH - 8, y + 4, "end", name))
        parts.append(f'<path d="M{LABEL_WIDTH} {y}H{end:.0f}" stroke="#36a" stroke-width="12"/>')
        parts.append(text(end + 5, y + 4, "start", f"{ratio:,.1f}x"))
    parts.append(text(width / 2, height - 6, "middle", "warm speed over the best peer"))
    return "\n".join([*parts, "</svg>"])


def main() -> int:
    rows = re.findall(r"^(\S+) .*xq warm \S+ ms ([\d.]+)x", sys.stdin.read(), re.MULTILINE)
    if not rows:
        print("error: the input has no row with an xq time", file=sys.stderr)
        return 1
    print(chart([(name, float(ratio)) for name, ratio in rows]))
    return 0


if __name__ == "__main__":
    sys.exit(main())
