winner: extra
