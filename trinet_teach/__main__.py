"""`python -m trinet_teach` is the `trinet` command."""

from trinet_teach.cli import main

raise SystemExit(main())
