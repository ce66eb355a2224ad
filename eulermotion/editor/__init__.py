"""Rearranging a layout by hand, with every step kept true.

`page/` turns the browser's messages into calls of `api/`. Those make the `moves/`, in which the
`solver/` lets one panel give way.
"""
