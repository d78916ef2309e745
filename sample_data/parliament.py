"""Write the sample of a parliament's votes. Run `python sample_data/parliament.py`; it is seeded.

River and Meadow govern, Summit opposes them, and Coast makes up its mind bill by bill. Members are
absent now and then, abstain, and rarely rebel. At the start of 2023, five
of River's members defect to Summit.
"""

import csv
import random
from datetime import date, timedelta
from pathlib import Path

SEED = 1
YEARS, VOTES_A_YEAR = range(2019, 2025), 40
# Each party's seats, and on how many of every ten votes it takes the government's side.
PARTIES = {"River": (16, 10), "Meadow": (8, 9), "Coast": (7, 5), "Summit": (17, 2)}
DEFECTORS, DEFECTION = [f"River {seat}" for seat in range(12, 17)], date(2023, 1, 1)
ABSENCE, ABSTENTION = 0.08, 0.03


def write_all(folder: Path) -> None:
    rng = random.Random(SEED)
    days = [
        date(year, 1, 10) + timedelta(days=9 * vote)
        for year in YEARS
        for vote in range(VOTES_A_YEAR)
    ]
    party_of = {
        f"{party} {seat + 1}": party
        for party, (seats, _) in PARTIES.items()
        for seat in range(seats)
    }
    rebelliousness = {member: rng.uniform(0, 0.06) for member in party_of}
    rows = {member: [member, party] for member, party in party_of.items()}
    for number, day in enumerate(days):
        is_proposed = rng.random() < 0.65  # by the government, which then votes yes
        if number % 10 == 0:
            cards = {party: rng.sample(range(10), 10) for party in PARTIES}
        line = {
            party: (cards[party].pop() < loyal) == is_proposed
            for party, (_, loyal) in PARTIES.items()
        }
        for member, party in party_of.items():
            follows = "Summit" if member in DEFECTORS and day >= DEFECTION else party
            approves = line[follows] != (rng.random() < rebelliousness[member])
            luck = rng.random()
            vote = "abstain" if luck < ABSENCE + ABSTENTION else "yes" if approves else "no"
            rows[member].append("absent" if luck < ABSENCE else vote)
    with (folder / "parliament.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [["member", "party", *days], *rows.values()]
        )


if __name__ == "__main__":
    write_all(Path(__file__).parent)
