winner: base
