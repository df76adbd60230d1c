"""What has been read from the clauses of one formula, and need not be read again."""

from dataclasses import dataclass, field

from qxcnf.answers.shortage import Shapes


@dataclass(eq=False, repr=False)
class Knowledge:
    shapes: Shapes = field(default_factory=dict)
    own_variables: set[int] | None = None  # those that are no helpers, once they are known
