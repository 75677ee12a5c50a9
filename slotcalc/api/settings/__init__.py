"""What the user meant, resolved once. Every command and every path takes its settings from here.

Where several places give one setting, the first of these wins:

1. A row of a batch (`rows.py`).
2. An argument, which is an option on the command line (`bench.py`).
3. The sheet's band at the frequency (`line.py`).
4. The top of the sheet, and for the guide and the adapter's loss, its calibrations.

Settings record what is read of them, and `unused.py` names the rest.
"""
