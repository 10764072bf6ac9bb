"""Writes files, tables and pictures for the user.

Read `atomic` first: every file that pyeos writes is whole or absent by its means.
"""
