C     A forward build, unless a test defines the name of another.
