export default function Prerendered() {
  return <p>Prerendered</p>;
}
