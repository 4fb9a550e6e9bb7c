"""
What training minimises. Means follow a smooth absolute error, weighted by the inverse root of the predicted deviation, so
that neither the hopeless nor the easy outputs take over. Deviations follow a Gaussian likelihood, and contacts
cross-entropy. Each memory's summary must begin with the joints' places: a middle step, as in TransPose.
"""
from collections.abc import Sequence

import torch
from torch import Tensor, nn

from batches import Batch, Layout
from network import Prediction

DEVIATION_WEIGHT = 0.06
VELOCITY_WEIGHT = 1.5
CONTACT_WEIGHT = 0.5
SUMMARY_WEIGHT = 0.3
LARGEST_LOG_DEVIATION = 2.5

# Errors have heavier tails than a Gaussian. Counted only this far, the deviations hold about 68% and 95% of them.
LARGEST_SQUARED_SCORE = 8.0


def by_channel(values: Tensor) -> Tensor:
    """With the last dimension first, so that each channel lies in one piece."""
    return values.flatten(0, 1).T.contiguous().float()


def rotation_errors(raw: Sequence[Tensor], truth: Sequence[Tensor]) -> tuple[Tensor, Tensor]:
    """2 Im(q⁻¹ t) for the unit quaternion q along 1 + raw, and how far that was from unit length."""
    w, x, y, z = raw[0] + 1, raw[1], raw[2], raw[3]
    tw, tx, ty, tz = truth
    length = (w * w + x * x + y * y + z * z + 1e-3).sqrt()
    errors = [w * tx - x * tw - y * tz + z * ty, w * ty + x * tz - y * tw - z * tx, w * tz - x * ty + y * tx - z * tw]
    return torch.stack(errors, dim=1) * (2 / length)[:, None], length - 1


def judged(errors: Tensor, log_deviations: Tensor, weights: Tensor, layout: Layout) -> Tensor:
    """The loss of errors and their predicted deviations, summed over all but the last dimension."""
    bounded = log_deviations.detach().clamp(-LARGEST_LOG_DEVIATION, LARGEST_LOG_DEVIATION)
    shares = bounded.exp()
    variances = (layout.usual_deviation * shares).square()
    squares = errors * errors
    means = (squares + 0.5 * variances).sqrt() * (weights * shares.rsqrt())

    # The likelihood's slope by the logarithm of the deviation, and beyond the bounds a pull back.
    slopes = 1 - (squares.detach() / variances).clamp(max=LARGEST_SQUARED_SCORE) + 4 * (log_deviations.detach() - bounded)
    deviations = (log_deviations - log_deviations.detach()) * (slopes * (DEVIATION_WEIGHT * weights.clamp(min=0.5)))
    return torch.sum((means + deviations).flatten(0, -2), dim=0)


def summary_loss(summaries: Tensor, targets: Tensor) -> Tensor:
    errors = summaries[..., :targets.shape[2]].float() - targets
    return (errors * errors + 0.03 ** 2).sqrt().sum(2).mean()


def total_loss(prediction: Prediction, batch: Batch, layout: Layout) -> Tensor:
    bones = layout.bones
    outputs = by_channel(prediction.outputs)
    sizes = [7 * bones, 3, 2, layout.contacts]
    of_bones, velocity, velocity_deviations, contacts, _ = torch.split(outputs, sizes + [len(outputs) - sum(sizes)])
    targets = by_channel(batch.targets)
    true_rotations, true_contacts, true_summary, is_read = torch.split(targets, [4 * bones, layout.contacts, layout.summary, 1])

    raw, log_deviations = torch.split(of_bones.view(bones, 7, -1), [4, 3], dim=1)
    errors, excess = rotation_errors(raw.unbind(1), true_rotations.view(bones, 4, -1).unbind(1))
    losses = judged(errors, log_deviations, torch.tensor(layout.axis_weights)[:, :, None], layout) + 0.25 * excess.square().sum(0)
    losses = losses + judged(velocity - true_summary[-3:], velocity_deviations[[0, 1, 0]], torch.tensor(VELOCITY_WEIGHT), layout)
    losses = losses + CONTACT_WEIGHT * nn.functional.binary_cross_entropy_with_logits(contacts, true_contacts, reduction="none").sum(0)

    summaries = batch.targets[..., -1 - layout.summary:-1]
    middle = summary_loss(prediction.recalls, summaries) + summary_loss(prediction.foresights, summaries[layout.rows // 2:]) / 2
    return torch.mean(losses * is_read[0]) + SUMMARY_WEIGHT * middle
