#!/usr/bin/env python3
"""Times a polynomial in 20 Wilson coefficients beside the plain sample, and a scan of 100 points.

MODELS is a folder with SMEFTsim_topU3l_MwScheme_UFO.
"""

import argparse
import tempfile
from pathlib import Path

from harness import CACHE, ROOT, Jetwise, processor, table

PROCESS, EVENTS = "p p > t t~ j NP=1 SMHLOOP=0", 10_000
COEFFICIENTS = "ctGRe,cG,cHG,ctWRe,ctBRe,cHt,cQj11,cQj18,cQj31,cQj38,ctu1,ctu8,ctd1,ctd8,cQu1,cQu8,cQd1,cQd8,ctj1,ctj8"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", type=Path, metavar="MODELS")
    model = parser.parse_args().models.resolve() / "SMEFTsim_topU3l_MwScheme_UFO"
    jetwise = Jetwise.publish()
    print(f"{jetwise.version()} on {processor()}\n")

    rows: list[list[str | float]] = []
    for name, card in (("every operator on", []), ("all at zero", ["--parameters", str(model / "param_card_massless.dat")])):
        flags = ["--model", f"{model}-massless", *card]
        plain, full = (jetwise.events(PROCESS, EVENTS, *flags, *more) for more in ([], ["--polynomial", COEFFICIENTS]))
        rows.append([name, plain.cpu, full.cpu, full.cpu / plain.cpu])
    table(f"CPU seconds for {EVENTS:,} events", ["Central point", "Plain", "With 231 terms", "Ratio"], rows)

    masses, couplings = list(range(500, 3000, 250)), [step / 20 for step in range(1, 11)]
    with tempfile.TemporaryDirectory(dir=CACHE) as folder:
        flags = ["--model", str(ROOT / "examples/dark_mediator"), "--set", f"MZp={masses}", "--set", f"gq={couplings}"]
        print(f"A scan of 100 points takes {jetwise('xsec', 'p p > chi chi~', *flags, '--out', folder).cpu:.0f} CPU seconds.")


if __name__ == "__main__":
    main()
