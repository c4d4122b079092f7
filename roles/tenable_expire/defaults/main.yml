---
# The role needs no input.
