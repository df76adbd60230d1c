"""The constraints of OR-Tools' `CpModel`, as plain data. Nothing here needs OR-Tools."""
