"""What every reader needs: bytes and text, the options, exact numbers, and what names say."""
