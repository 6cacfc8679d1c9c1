//! TINA, LoLA and APT, rule by rule, and the files of other tools.
