"""The game in a browser: drawn and heard here, sent by WebRTC, and played from there."""
