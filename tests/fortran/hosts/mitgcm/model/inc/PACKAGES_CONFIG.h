C     No package is chosen, unless a test defines its name.
