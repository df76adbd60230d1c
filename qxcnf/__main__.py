from qxcnf.cli.main import entry

entry()
