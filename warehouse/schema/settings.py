"""The settings of a calculation. A run stores them."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from pileline.catalogue import say
from pileline.warehouse.schema.rule_sheet import Review

# No result depends on these.
ONLY_FOR_REPORTS = {"language", "project_name"}


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Settings(Strict):
    m_rule: Literal["area", "gamma", "layered"] = Field(
        default="area", description="how layers become one m, if at all"
    )
    two_way_form: Literal["spatial", "published"] = Field(
        default="spatial", description="six equations, or Liao's five"
    )
    one_way_moment_about: Literal["centroid", "origin"] = Field(
        default="centroid", description="where one-way takes the transverse moment"
    )
    closure_tolerance: float = Field(default=0.001, gt=0, lt=1, description="a closed residual's share of the load")
    audit_tolerance_pct: float = Field(default=1.0, ge=0, lt=100, description="the difference that counts as `same`")
    clay_movement_mm: float = Field(default=10.0, ge=1, le=100, description="the movement at which clay's m is taken")
    soil_class_bound: Literal["lower", "middle", "upper"] = Field(
        default="lower", description="where in a soil class's range m is taken"
    )
    code: Literal["none", "railway", "highway"] = Field(default="none", description="the design code to check by")
    conventions: Literal["pileline", "tz2008", "bcad"] = Field(
        default="pileline", description="follow another program where it departs from Pileline's methods"
    )
    track: Literal["ballastless", "ballasted"] = Field(
        default="ballastless", description="sets the railway's settlement limits"
    )
    tracks: int = Field(default=2, ge=1, le=2, description="double or single track; sets the least line stiffness")
    speed_kmh: float | None = Field(
        default=None, gt=0, le=600, description="the design speed; needed for ballasted track"
    )
    importance_factor: float = Field(default=1.1, ge=0.5, le=2, description="γ0 of the highway code")
    block_moment_at: Literal["cap", "tips"] = Field(default="cap", description="where the moment on the block is taken")
    target_ratio: float = Field(default=1.0, gt=0, le=2, description="the largest ratio that `design` accepts")
    code_values: dict[str, float | list[float]] = Field(default={}, description="replace the code's numbers, by name")
    # The user gives a path. Reading the project puts the filled rows of its rule sheets here, by their rules.
    rules: dict[str, Review] = Field(default={}, description="the path of a rule sheet that projects share")
    project_name: str = Field(default="", max_length=200, description="for the title block of books and tables")
    language: Literal["zh", "en"] = Field(default="zh", description="of the reports")

    @property
    def corrections(self) -> dict[str, float | list[float]]:
        """Those of the rule sheet, in the form of `code_values`."""
        return {key: given for rule, review in self.rules.items() for key, given in review.replacements(rule).items()}

    @property
    def signed(self) -> set[str]:
        return {rule for rule, review in self.rules.items() if review.checker}

    @field_validator("*", mode="before")
    @classmethod
    def _no_flags(cls, value: Any) -> Any:
        if isinstance(value, bool):
            raise ValueError(say("problems.flag_for_setting"))
        return value

    @model_validator(mode="after")
    def _fit_the_code(self) -> Self:
        if self.code == "railway" and self.track == "ballasted" and self.speed_kmh is None:
            raise ValueError(say("checks.speed_needed"))
        if self.code_values:
            from pileline.rules.values import code_values

            code_values(self.code, self.code_values)
        return self


def stored_settings(text: str) -> dict[str, Any]:
    """A run's settings from their JSON. One that is newer than the run has its default."""
    return {name: field.default for name, field in Settings.model_fields.items()} | json.loads(text)


def shown_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """For a reader. The rule sheet is too long to list, so its count of rows and a hash stand for it."""
    rules = settings.get("rules")
    digest = hashlib.sha256(json.dumps(rules).encode()).hexdigest()[:8]
    return {**settings, "rules": f"{len(rules)} ({digest})" if rules else {}}
