#!/usr/bin/env python3
"""Ship a compiled query to Spark's executors, and check the result against one process."""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from operator import add
from pathlib import Path

from pyspark import SparkConf, SparkContext

QUERY = Path(__file__).resolve().with_name("revenue.xq")
# Spark puts the files that it ships in each executor's working directory.
COMMAND = "./revenue --lines --jobs 1"


def write_orders(path: Path, count: int) -> None:
    generator = random.Random(1)
    with path.open("w") as file:
        for _ in range(count):
            lines = [
                {
                    "quantity": generator.randint(1, 9),
                    "cents": generator.randrange(9999),
                }
                for _ in range(generator.randint(1, 5))
            ]
            country = generator.choice(["BR", "DE", "IN", "JP", "US"])
            paid = generator.random() < 0.9
            print(
                json.dumps({"country": country, "paid": paid, "lines": lines}),
                file=file,
            )


def parse_row(row: str) -> tuple[str, int]:
    country, cents = row.split(",")
    return country, int(cents)


def on_spark(program: Path, orders: Path) -> dict[str, int]:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ["SPARK_LOCAL_HOSTNAME"] = "127.0.0.1"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    os.environ["SPARK_WORKER_DIR"] = str(program.with_name("workers"))
    settings = (
        SparkConf()
        .setAppName("xq")
        .setMaster("local-cluster[2,1,1024]")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.ui.enabled", "false")
    )
    with SparkContext(conf=settings) as spark:
        spark.addFile(str(program))
        rows = spark.textFile(orders.as_uri(), minPartitions=8).pipe(
            COMMAND, checkCode=True
        )
        return dict(rows.map(parse_row).reduceByKey(add).collect())


def in_one_process(program: Path, orders: Path) -> dict[str, int]:
    totals: Counter[str] = Counter()
    for row in subprocess.check_output(
        [program, "--lines", orders], text=True
    ).splitlines():
        country, cents = parse_row(row)
        totals[country] += cents
    return dict(totals)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--xqc", default="xqc", help="the xqc command")
    parser.add_argument(
        "--orders", type=int, default=200_000, help="how many to make up"
    )
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        program, orders = Path(folder, "revenue"), Path(folder, "orders.jsonl")
        subprocess.run([arguments.xqc, "build", QUERY, "-o", program], check=True)
        write_orders(orders, arguments.orders)
        distributed, expected = (
            on_spark(program, orders),
            in_one_process(program, orders),
        )

    for country, cents in sorted(distributed.items()):
        print(country, cents)
    if not expected or distributed != expected:
        sys.exit(f"one process gives another result: {expected}")
    print("Spark and one process agree.")


if __name__ == "__main__":
    main()
