<p>Prerendered</p>
