packages:
  - packages/*
  - tooling

# The set-up runs with no terminal to ask at.
confirmModulesPurge: false
