"""Measuring a head's mesh."""

import numpy as np

from tools.benchmarks.face_flaws import LIP_LOOP


def mouth_width_m(head, weights):
    return np.ptp(head.blended(weights)[LIP_LOOP, 0])


def seen_from_the_front(head, weights, x, z):
    """For rays at (x, z): how far ahead the face is, and the vertex nearest to where it is hit."""
    corners = head.blended(weights)[head.face.triangles, :3].astype(float)
    depths, vertices = [], []
    for ray in np.ravel(x) + 1j * np.ravel(z):
        flat = corners[..., 0] + 1j * corners[..., 2] - ray
        shares = (np.roll(flat, -1, axis=1).conj() * np.roll(flat, -2, axis=1)).imag
        hit = ((shares <= 0).all(axis=1) & (shares.sum(axis=1) < 0)).nonzero()[0]
        ahead = (shares[hit] * corners[hit, :, 1]).sum(axis=1) / shares[hit].sum(axis=1)
        front = hit[ahead.argmax()] if len(hit) else 0
        depths.append(ahead.max(initial=-1.0))
        vertices.append(head.face.triangles[front, shares[front].argmin()])
    return np.array(depths), np.array(vertices)
