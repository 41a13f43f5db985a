"""`pileline.toml`: the settings of a calculation, and where and how to read the input."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from .errors import InputError, Problem, near_names, refusal
from .reading.text import decode
from .schema.inputs import INPUTS

CONFIG_FILE = "pileline.toml"


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Settings(Strict):
    m_rule: Literal["area", "gamma", "layered"] = Field("area", description="how layers become one m, if at all")
    two_way_form: Literal["spatial", "published"] = Field("spatial", description="six equations, or Liao's five")
    one_way_moment_about: Literal["centroid", "origin"] = Field(
        "centroid", description="where one-way takes the transverse moment"
    )
    closure_tolerance: float = Field(0.001, gt=0, lt=1, description="a closed residual's share of the load")
    audit_tolerance_pct: float = Field(1.0, ge=0, lt=100, description="the difference that counts as `same`")
    clay_movement_mm: float = Field(10.0, ge=1, le=100, description="the movement at which clay's m is taken")
    soil_class_bound: Literal["lower", "middle", "upper"] = Field(
        "lower", description="where in a soil class's range m is taken"
    )
    language: Literal["zh", "en"] = Field("zh", description="of the reports")

    @field_validator("*", mode="before")
    @classmethod
    def _no_flags(cls, value: Any) -> Any:
        if isinstance(value, bool):
            raise ValueError("true or false is no value for this setting")
        return value


class TextOptions(Strict):
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None


class Database(Strict):
    url: str | None = None
    path: str | None = None
    password_env: str = "PGPASSWORD"
    tables: dict[str, str] = {}


class Config(Settings):
    input: TextOptions = TextOptions()
    columns: dict[str, dict[str, str]] = {}
    database: Database | None = None

    @property
    def settings(self) -> Settings:
        return Settings(**self.model_dump(include=set(Settings.model_fields)))


def load_config(folder: Path | None, overrides: Mapping[str, Any]) -> Config:
    path = folder / CONFIG_FILE if folder else None
    values: dict[str, Any] = {}
    if path and path.is_file():
        try:
            values = tomllib.loads(decode(path.read_bytes(), CONFIG_FILE))
        except (tomllib.TOMLDecodeError, OSError) as error:
            raise refusal("settings", f"cannot be read: {error}", CONFIG_FILE) from None
    try:
        config = Config(**(values | dict(overrides)))
    except ValidationError as error:
        raise InputError([_problem(dict(detail), overrides) for detail in error.errors()]) from None
    for name in [*config.columns, *(config.database.tables if config.database else ())]:
        if name not in INPUTS:
            raise refusal("settings", f"there is no input table '{name}'.{near_names(name, INPUTS)}", CONFIG_FILE)
    return config


def _problem(detail: dict[str, Any], overrides: Mapping[str, Any]) -> Problem:
    """The value is left out of the message, since it could be a password."""
    key = ".".join(map(str, detail["loc"]))
    message = f"setting {key}: {detail['msg']}"
    if detail["type"] == "extra_forbidden":
        known = [*Config.model_fields, *(f"database.{name}" for name in Database.model_fields)]
        message = f"unknown setting '{key}'.{near_names(key, known)}"
    return Problem("error", "settings", message, None if key in overrides else CONFIG_FILE)
