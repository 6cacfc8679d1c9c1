// Stands in for CodeMirror's syntax trees, which its commands import though no key here needs one.
