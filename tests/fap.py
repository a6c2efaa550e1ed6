"""Making MPEG-4 streams for tests."""

SMILE = {12: 160, 13: 160, 6: 60, 7: 60, 41: 100, 42: 100}


def fap_text(frames, fps=25, count=None, name="test"):
    """`frames` has, by each frame's number, its values by their parameters' numbers."""
    lines = [f"2.1 {name} {fps} {max(frames) + 1 if count is None else count}"]
    for index, values in frames.items():
        lines.append(" ".join("01"[one in values] for one in range(1, 69)))
        lines.append(" ".join(map(str, [index, *(values[one] for one in sorted(values))])))
    return "\n".join(lines) + "\n"
