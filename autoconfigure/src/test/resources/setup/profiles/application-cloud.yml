winner: cloud
