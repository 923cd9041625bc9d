<p>Slow</p>
