"""Estimates the `auto` forecast's constants again, and scores them in five folds by country."""

import argparse
import sys
from pathlib import Path

from resources.forecaster.learning import Learning, learn
from resources.forecaster.table import COLUMNS, read_countries
from vaxgui.core.errors import InputError
from vaxgui.core.forecasting.constants import CONSTANTS_FILE, as_json

CREDIT = (
    "Estimated from DTP3 and MCV1 coverage (WHO and UNICEF, through the World Bank's World "
    "Development Indicators, CC BY 4.0) and reported cases of pertussis and measles (WHO and the "
    "reporting countries)."
)


def main(words: list[str]) -> None:
    parser = argparse.ArgumentParser("python -m resources.forecaster", description=__doc__)
    add = parser.add_argument
    add("table", type=Path, help=f"CSV with the columns {', '.join(COLUMNS)}; coverage in percent")
    add("--out", type=Path, default=CONSTANTS_FILE, help="(default: data/forecaster.json)")
    add("--credit", default=CREDIT, help="where the table comes from")
    add("--effort", type=float, default=1.0, help="below 1, a rougher result sooner")
    add("--ablations", action="store_true", help="also learn without feedback, and pressure")
    add("--folds", type=Path, metavar="FOLDER", help="also write each fold's constants there")
    args = parser.parse_args(words)
    try:
        learning = Learning(read_countries(args.table), args.effort)
        lessons = learn(learning, args.credit, ablations=args.ablations)
        args.out.write_text(as_json(lessons.constants), encoding="utf-8")
        for fold, constants in enumerate(lessons.folds if args.folds else ()):
            args.folds.mkdir(exist_ok=True)
            (args.folds / f"fold-{fold}.json").write_text(as_json(constants), encoding="utf-8")
    except (InputError, OSError, UnicodeError) as error:
        sys.exit(str(error))
    print(f"The chance model's share: {lessons.constants.blend:g}")
    print(f"{'':32}{'':6}{'Forecasts':>10}{'Score':>8}{'In 50%':>8}{'In 95%':>8}")
    for name, groups in lessons.skill.items():
        for group, skill in groups.items():
            print(
                f"{name:32}{group:6}{skill.forecasts:10,}{skill.score:8.3f}"
                f"{skill.within_50:8.1%}{skill.within_95:8.1%}"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
