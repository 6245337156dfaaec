winner: dev
