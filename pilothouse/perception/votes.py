"""Settles a label from noisy readings of it."""

from pilothouse.world.messages import UNKNOWN

# Doubt that the readings must outweigh, in units of one close reading.
_DOUBT = 1.5
_MEMORY = 40.0
_ADOPT_AT = 0.65
_DROP_AT = 0.4
# A close look is over once its readings are this sure, or after this many frames whatever they say.
_SURE_FROM_CLOSE, _CLOSE_FRAMES = 0.68, 15
_CLOSE_VOTE, _HEAD_START = 0.7, 0.4


def evidence(confidence: float) -> float:
    """The weight of readings that would leave the vote this sure."""
    return min(_MEMORY, _DOUBT * confidence / max(1e-3, 1 - confidence))


class Votes:
    """Old readings fade, so a changed label wins in the end; a short spell of errors does not."""

    def __init__(self, label: str = UNKNOWN, confidence: float = 0.0) -> None:
        self.label = label
        self.confidence = confidence
        self._tally = {} if label == UNKNOWN else {label: evidence(confidence)}

    def add(self, label: str, weight: float) -> None:
        if label == UNKNOWN:
            return
        tally, kept = self._tally, 1 - weight / _MEMORY
        for each in tally:
            tally[each] *= kept
        tally[label] = tally.get(label, 0.0) + weight
        total = sum(tally.values()) + _DOUBT
        if tally[label] >= _ADOPT_AT * total:
            self.label = label
        elif tally.get(self.label, 0.0) < _DROP_AT * total:
            self.label = UNKNOWN
        self.confidence = tally.get(self.label, 0.0) / total


class ColorVotes:
    """From afar a colour can look wrong in every frame, so a close look has the last word."""

    def __init__(self, label: str, confidence: float, *, from_afar: bool) -> None:
        self._shown = self._far = Votes(label, confidence)
        self._close = None if from_afar else self._far
        self._close_frames = 0
        self.from_afar = from_afar

    @property
    def label(self) -> str:
        return self._shown.label

    @property
    def confidence(self) -> float:
        return self._shown.confidence

    def add(self, label: str, weight: float, *, close: bool) -> None:
        if not close:
            self._far.add(label, weight * (self._far is not self._close or self.label == UNKNOWN))
            return
        self._close = self._close or Votes(self._far.label, _HEAD_START)
        self._close.add(label, max(weight, _CLOSE_VOTE) if self.from_afar else weight)
        if self._close.confidence >= _SURE_FROM_CLOSE:
            self._shown, self.from_afar = self._close, False

    def watched(self, *, close: bool) -> None:
        """A frame has had it in view, whether or not it gave a colour."""
        self._close_frames += close
        if self.from_afar and self._close_frames >= _CLOSE_FRAMES:
            read = self._close and self._close.label != UNKNOWN
            self._shown, self.from_afar = self._close if self._close and read else self._far, False


class RecentVotes:
    """For a label that may change at any moment: each reading takes a share from all before it."""

    def __init__(self, label: str = UNKNOWN, confidence: float = 0.0) -> None:
        self.label = label
        self._shares = {label: confidence}

    @property
    def confidence(self) -> float:
        return 0.0 if self.label == UNKNOWN else self._shares[self.label]

    def add(self, label: str, share: float) -> None:
        if label == UNKNOWN:
            return
        shares = {k: each * (1 - share) for k, each in self._shares.items() if each > 1e-3}
        shares[label] = shares.get(label, 0.0) + share
        self._shares = shares
        if shares[label] >= _ADOPT_AT:
            self.label = label
        elif shares.get(self.label, 0.0) < _DROP_AT:
            self.label = UNKNOWN
