"""When each strategy calls for the failed modules to be replaced. Counts are of modules."""

# The published rule trusts a bound only after more failures of a type than this.
FEW_FAILURES = 6


def due_by_time(worked: float, period: float, failed: int, allowed: int) -> bool:
    """Strategy 1. `worked` is the operating time since the array was last whole."""
    return worked >= period or (failed > 0 and failed >= allowed)


def due_by_reliability(survival: float, gamma: float) -> bool:
    """Strategy 2. Its rules differ only in which PFO they pass here."""
    return survival <= gamma


def due_by_count(failed: int, allowed: int, margin: int) -> bool:
    """Strategy 3. With none failed there is nothing to replace, whatever the margin."""
    return failed > 0 and failed >= allowed - margin


def due_by_forecast(failed: int, expected: float, allowed: int, margin: int) -> bool:
    """Strategy 4. `expected` more will fail before the spares arrive."""
    return failed + expected >= allowed - margin


def trusts_bound(failures: int) -> bool:
    return failures > FEW_FAILURES


def planned_count(allowed: int, gamma_life: float, threshold_life: float) -> float:
    """The published count of modules to replace at each planned visit."""
    return allowed * gamma_life / threshold_life


def gain(life: float, baseline: float) -> float:
    return life / baseline - 1
