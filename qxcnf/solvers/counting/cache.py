"""What counting has read. It stands apart, since every search carries it and few ever count."""

from dataclasses import dataclass, field

from qxcnf.answers.shortage import BoundsByDigest


@dataclass(eq=False, repr=False)
class BoundCache:
    """What has been read from the clauses of one formula, and need not be read again."""

    read_bounds: BoundsByDigest = field(default_factory=dict)
    own_variables: set[int] | None = None  # those that are no helpers, once they are known
