"""clingo's Python API on the solver aspjit: `import aspjit as clingo`.

Each Control starts one `aspjit serve` and talks to it in lines of JSON. Symbols live on this side, as their text.
The public modules have the names of clingo's. Below them, `_connection` carries messages, `_solver` is what
the objects of one Control share, and `_search` follows one call of solve.
"""

from ._refusal import *
from ._stand_in import *
from .application import *
from .backend import *
from .configuration import *
from .control import *
from .core import *
from .explanation import *
from .propagator import *
from .solving import *
from .statistics import *
from .symbol import *
from .symbolic_atoms import *
from .theory_atoms import *

# Libraries choose their calls by this, so it is the version of clingo's API and not of the package.
__version__ = "5.8.0"
