"""The options of a Control as a tree. Each leaf is a flag, so the solver decides what it follows, ignores with a message, or refuses."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ._solver import Solver

__all__ = ["Configuration"]

_GROUPS = {
    "": "solve asp solver configuration share learn_explicit sat_prepro stats parse_ext parse_maxsat",
    "solve": "solve_limit parallel_mode global_restarts distribute integrate enum_mode project models opt_mode opt_stop",
    "asp": "trans_ext eq backprop supp_models no_ufs_check no_gamma eq_dfs dlp_old_map",
    "solver": """opt_strategy opt_usc_shrink opt_heuristic restart_on_model lookahead heuristic init_moms score_res score_other
        sign_def sign_fix berk_huang vsids_acids vsids_progress nant dom_mod save_progress init_watches update_mode acyc_prop seed
        no_lookback forget_on_step strengthen otfs update_lbd update_act reverse_arcs contraction loops partial_check sign_def_disj
        rand_freq rand_prob restarts reset_restarts local_restarts counter_restarts block_restarts shuffle deletion del_grow del_cfl
        del_init del_estimate del_max del_glue del_on_restart""",
}
# The others are "no".
_DEFAULTS = {
    "solve_limit": "umax,umax",
    "parallel_mode": "1,compete",
    "enum_mode": "auto",
    "models": "-1",
    "opt_mode": "opt",
    "heuristic": "auto",
    "sign_def": "asp",
    "seed": "0",
    "rand_freq": "0",
    "configuration": "auto",
    "stats": "0",
}


class Configuration:
    """A group of options, such as `control.configuration.solve`. Its options are attributes, and their values are strings."""

    _solver: Solver
    _assigned: dict[str, str]  # also the options that the solver ignores, and so does not report
    _check_idle: Callable[[], object]
    _group: str

    def __init__(self, solver: Solver, assigned: dict[str, str], check_idle: Callable[[], object], group: str = "") -> None:
        vars(self).update(_solver=solver, _assigned=assigned, _check_idle=check_idle, _group=group)

    @property
    def keys(self) -> list[str]:
        """The names of the options and groups in this one."""
        return _GROUPS[self._group].split()

    @property
    def is_array(self) -> bool:
        """Reports whether this is the group solver, which is a list of one: all workers have the same options."""
        return self._group == "solver"

    def __len__(self) -> int:
        return int(self.is_array)

    def __getitem__(self, index: int) -> Configuration:
        if not self.is_array or index != 0:
            raise IndexError("only configuration.solver[0] exists")
        return self

    def description(self, name: str) -> str:
        """Says which flag an option is."""
        self._check(name)
        return f"the group {name}" if name in _GROUPS else f"the flag --{name.replace('_', '-')}"

    def _check(self, name: str) -> None:
        if name.startswith("_") or name not in self.keys:
            raise AttributeError(f"no attribute: {name}")

    def __getattr__(self, name: str) -> Any:  # a string or a group, as the name says
        self._check(name)
        if name in _GROUPS:
            return Configuration(self._solver, self._assigned, self._check_idle, name)
        return self._assigned.get(name) or self._solver.flag(name.replace("_", "-")) or _DEFAULTS.get(name, "no")

    def __setattr__(self, name: str, value: object) -> None:
        self._check(name)
        self._check_idle()
        flag, text = name.replace("_", "-"), str(value).lower() if isinstance(value, bool) else str(value)
        added = [] if text == _DEFAULTS.get(name, "no") else [f"--{flag}={text}"]
        self._solver.configure(self._solver.drop_flags([flag]) + added)
        self._assigned[name] = text
