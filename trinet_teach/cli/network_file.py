"""The arguments by which a command is given a network."""

import argparse

from trinet_teach.formats.reading import read
from trinet_teach.network.model import Network


def add_network_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a field book (CSV or xlsx) or a GNU Gama file")
    parser.add_argument(
        "--unit", metavar="U", help="the unit of angles given as bare numbers: deg, gon or dd.mmss"
    )


def read_network(arguments: argparse.Namespace) -> Network:
    return read(arguments.file, arguments.unit)
