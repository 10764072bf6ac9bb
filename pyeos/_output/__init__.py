"""Writes files, tables and pictures for the user.

Read `atomic` first: it makes sure that every file that pyeos writes is either whole or absent.
"""
