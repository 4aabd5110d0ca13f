"""What makes a grammar LL(1) behind its author's back. Each pass changes a Scheme in place."""
