"""What counting knows of one formula. A search shares it with all the searches inside it."""

from dataclasses import dataclass, field
from typing import Any

from qxcnf.answers.shortage import Shapes


@dataclass
class Counting:
    """Only `qxcnf/counting/` changes it."""

    is_started: bool = False  # some call has been hard
    shapes: Shapes = field(default_factory=dict)
    own_variables: set[int] | None = None  # those that are no helpers, once they are known
    most_conflicts: int | None = None  # past which a call raises `GaveUp`
    census: Any = None  # the latest `Census`, whose class lies in a higher layer
